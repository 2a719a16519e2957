/**
 * What `gate` and `compare` find. It is written as `comparison.json`, and every other output is a
 * view of it.
 *
 * @module
 */
import type { Environment } from "./results.ts";

/**
 * `status` is whether the case ran at all. Time is `slower`, `faster`, `same` or `unsure`; the
 * other measures are `worse`, `better` or `same`. Any can be `new` or `unjudged`.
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
  measure: "status" | "quality" | "work" | "time" | "artefacts";
  /** What it was measured on, such as `astronaut 512x512` or `1920x1080`. */
  subject: string;
  verdict: Verdict;
  /** A sentence that names the cause, with its numbers. */
  message: string;
  /** PSNR in dB for quality, and milliseconds for time. */
  before?: number;
  after?: number;
  /** After over before, for time. */
  ratio?: { median: number; low: number; high: number; pairs: number };
  /** The reason that the config gives for letting this verdict pass. */
  accepted?: string;
}

/** One filter at one σ and format. */
export interface ComparedCase {
  /** Such as `dual σ16 rgba16float`. Unique in a comparison. */
  name: string;
  filter: string;
  checks: Check[];
}

/** The two outputs of a case whose quality changed, as PNG data URLs. */
export interface ComparedPictures {
  caseName: string;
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
  environment?: Environment;
}

/** Every verdict on two versions, and whether the newer passes. */
export interface Comparison {
  schemaVersion: 1;
  passed: boolean;
  /** How many cases have a check that is `unsure` or `unjudged`, leaving out stored times. */
  notJudged?: number;
  /** Whether `--strict` makes those fail. */
  strict?: boolean;
  /** Both sides give the GPU the same commands for every case, so nothing could have differed. */
  identical?: boolean;
  base: Compared;
  head: Compared;
  /** What a reader should know of the whole comparison, such as why time was not judged. */
  notes: string[];
  cases: ComparedCase[];
}

/** Whether a check fails the gate. */
export function isRegression({ verdict, accepted }: Check): boolean {
  return (verdict === "worse" || verdict === "slower") && accepted === undefined;
}
