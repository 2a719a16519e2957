import { compareStored, sharedProfiles } from "../bench/gate/compare.ts";
import { policySchema, requireProfilesForBudgets } from "../bench/gate/policy.ts";
import type { Comparison as StoredComparison } from "../bench/results/comparison.ts";
import { configSchema } from "../config/config.ts";
import { loadProfiles } from "../host/profiles.ts";
import { headline, sectionsOf, warningsOf } from "../reports/comparison/outline.ts";
import { InputError } from "../support/errors.ts";
import type { OneOrMore } from "./options.ts";
import { requirePermissions } from "./permissions.ts";
import type { Results } from "./results.ts";
import { resultsArgument } from "./stored.ts";
import { needsOf, parseOptions } from "./suite.ts";

/** How much worse a filter may get. Each is the key of that name under `gate` in `blurbench.json`. */
interface Thresholds {
  /** The drop in PSNR allowed, in dB. The default is 0.1. */
  qualityTolerance?: number;
  /** A floor for every image and σ, in colour and in alpha, in dB. */
  minPsnr?: number;
  /** The growth in work allowed, in percent. The default is 0. */
  workTolerance?: number;
  /** The slowdown that matters, in percent. A stored time gets a verdict, but never fails. */
  timeThreshold?: number;
  /** The growth in predicted time allowed, in percent. The default is 5. */
  predictedThreshold?: number;
  /** A budget for predicted time, in ms: one for every profile, or by a profile's name. */
  maxPredictedMs?: number | Record<string, number>;
  /** By artefact measure: how much further from its ideal it may go. */
  artefactTolerances?: Record<string, number>;
}

/** What {@linkcode compareResults} tolerates. */
export interface CompareOptions extends Thresholds {
  /** Thresholds by a filter's id or a glob. Later ones win. */
  filters?: Record<string, Thresholds>;
  /** The GPUs whose predicted times are judged. The default is those that both runs asked for. */
  profile?: OneOrMore<string | URL>;
  /** Whether a case that could not be judged fails the comparison. The default is true. */
  strict?: boolean;
}

/** Every verdict on two runs: what `blurbench compare` writes as `comparison.json`, and a summary. */
export interface Comparison {
  /** Nothing regressed and, unless `strict` is false, every case was judged. */
  passed: boolean;
  /** The outcome, each cause of a failure and each warning, as text for an assertion's message. */
  summary: string;
  /** How many cases lack a verdict on something other than time. */
  notJudged: number;
  /** What a reader should know of the whole comparison. */
  notes: string[];
  /** What makes a pass mean less than it seems to. */
  warnings?: string[];
  /** One for each filter and blur. */
  cases: {
    /** Such as `dual σ16 rgba16float`. */
    name: string;
    /** The filter's id. */
    filter: string;
    /** One for each measure and subject. */
    checks: {
      /** Such as `quality`, `work` or `time`. */
      measure: string;
      /** What it was measured on, such as `astronaut 512x512`. */
      subject: string;
      /** Such as `same`, `better`, `worse`, `new`, `unsure` or `unjudged`. */
      verdict: string;
      /** A sentence that names the cause, with its numbers. */
      message: string;
      /** The earlier figure: dB for quality, and ms for time. */
      before?: number;
      /** The later figure. */
      after?: number;
    }[];
  }[];
}

const optionsSchema = policySchema.omit({ seconds: true, prepare: true, accept: true })
  .extend({ profile: configSchema.shape.profile });

/**
 * Judges quality, work, artefacts and predicted time between two runs, as `blurbench compare
 * --strict` does. Each comes from `measure`, or is the parsed `results.json` of any release.
 * Measured time never fails, since a machine drifts between runs. Two runs that have nothing to
 * judge in common are an error.
 *
 * It needs no GPU, and no permission unless a `profile` is a file.
 */
export function compareResults(
  before: Results | object,
  after: Results | object,
  options: CompareOptions = {},
): Comparison {
  const base = resultsArgument("compareResults", "before", before);
  const head = resultsArgument("compareResults", "after", after);
  const { profile, strict = true, ...gate } = parseOptions(
    "compareResults",
    options,
    optionsSchema,
  );
  requirePermissions("compareResults", needsOf({ profile }));
  const profiles = profile ? loadProfiles(profile) : sharedProfiles(base, head);
  requireProfilesForBudgets(gate, profiles);
  const comparison = compareStored(
    { label: "before", results: base },
    { label: "after", results: head },
    { ...gate, strict },
    { profiles },
  );
  if (comparison.passed && !hasVerdict(comparison)) {
    throw new InputError(
      'compareResults(): "before" and "after" have no measured case in common. ' +
        "Measure both with the same filters and options.",
    );
  }
  return { ...comparison, notJudged: comparison.notJudged!, summary: summaryOf(comparison) };
}

function hasVerdict({ cases }: StoredComparison): boolean {
  return cases.flatMap(({ checks }) => checks)
    .some(({ verdict }) => !["new", "unsure", "unjudged"].includes(verdict));
}

function summaryOf(comparison: StoredComparison): string {
  const causes = sectionsOf(comparison).flatMap(({ fails, remarks }) =>
    remarks.filter(({ checks }) =>
      fails ||
      checks.some(({ measure, verdict }) =>
        measure !== "time" && (verdict === "unsure" || verdict === "unjudged")
      )
    )
  );
  return [
    headline(comparison).replace("--strict", "`strict`"),
    ...causes.map(({ caseName, text }) => `${caseName} · ${text}`),
    ...warningsOf(comparison).map((warning) => `Warning: ${warning}`),
  ].join("\n");
}
