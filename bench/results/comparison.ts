/**
 * What `gate` and `compare` find. It is written as `comparison.json`, and every other output is a
 * view of it.
 *
 * @module
 */
import type { Environment } from "./results.ts";

/**
 * `status` is whether the case ran at all. Time is `slower`, `faster`, `same` or `unsure`; the
 * other measures are `worse`, `better` or `same`, and a predicted time that is too close under
 * its budget to call is `unsure`. Any can be `new` or `unjudged`.
 */
export type Verdict =
  | "same"
  | "better"
  | "worse"
  | "faster"
  | "slower"
  | "unsure"
  | "new"
  | "unjudged";

/** One verdict. */
export interface Check {
  measure: "status" | "quality" | "picture" | "work" | "time" | "predicted" | "artefacts";
  /** What it was measured on, such as `astronaut 512x512`, `1920x1080` or a probe's name. */
  subject: string;
  verdict: Verdict;
  /** A sentence that names the cause, with its numbers. */
  message: string;
  /** PSNR in dB for quality, and milliseconds for time and for predicted time. */
  before?: number;
  after?: number;
  /** After over before, for time. */
  ratio?: { median: number; low: number; high: number; pairs: number };
  /** The name of the profile that a predicted time is for. */
  profile?: string;
  /** Set where a predicted time is judged against a budget, and not against the base's. */
  budgetMs?: number;
  /** The reason that the config gives for letting this verdict pass. */
  accepted?: string;
  /** Set where it passes only because this change loosened a tolerance: from what, and to what. */
  loosened?: string;
  /** Set where grown work or a slower time passes because no predicted time is worse: why. */
  traded?: string;
}

/** One filter at one σ and format. */
export interface ComparedCase {
  /** Such as `dual σ16 rgba16float`. Unique in a comparison. */
  name: string;
  filter: string;
  checks: Check[];
}

/** The two outputs of a case whose quality, picture or artefacts changed, as PNG data URLs. */
export interface ComparedPictures {
  caseName: string;
  /** The measure of the check that they illustrate. */
  measure?: Check["measure"];
  /** The subject of the check that they illustrate. */
  subject?: string;
  /** The name of the input. */
  image: string;
  before: string;
  after: string;
  /** The largest channel difference at each pixel, from black at 0 to white at `differenceScale`. */
  difference: string;
  differenceScale: number;
}

/** One side of a comparison. */
export interface Compared {
  /** A ref with its commit, `working tree`, or a file's path. */
  label: string;
  /** The commit that it is, or that the working tree stands on. */
  commit?: string;
  environment?: Environment;
}

/** Every verdict on two versions, and whether the newer passes. */
export interface Comparison {
  schemaVersion: 1;
  passed: boolean;
  /** When the comparison was made, in ISO 8601. */
  date?: string;
  /** How many cases have a check that is `unsure` or `unjudged`, leaving out stored times. */
  notJudged?: number;
  /** Whether `--strict` makes those fail. */
  strict?: boolean;
  /** Both sides have the same plug-in sources and GPU commands, so nothing could have differed. */
  identical?: boolean;
  base: Compared;
  head: Compared;
  /** What a reader should know of the whole comparison, such as why time was not judged. */
  notes: string[];
  /** What weakens the gate without failing it, such as a plug-in that `--filters` leaves out. */
  warnings?: string[];
  /** The `accept` entries that have no effect, because the base has them too. */
  lapsed?: { filter: string; measures: string[]; reason: string }[];
  /** False where `accept` has no effect, as with a stored baseline. */
  acceptable?: boolean;
  /** The plug-ins of which no case was judged. With any, the comparison does not pass. */
  unjudgedPlugins?: { filter: string; reason: string }[];
  cases: ComparedCase[];
}

/** Whether a check fails the gate. */
export function isRegression({ verdict, accepted }: Check): boolean {
  return (verdict === "worse" || verdict === "slower") && accepted === undefined;
}
