/**
 * How floats were rounded when they were stored, in words.
 *
 * @module
 */
import { SETTINGS } from "../../bench/results/case.ts";
import type { Environment, Results } from "../../bench/results/results.ts";
import type { Rounding } from "../../image/rounding.ts";
import { unique } from "../../support/numbers.ts";

const ADAPTER_WAYS: Record<Rounding, string> = {
  nearest: "rounds float16 to nearest",
  truncate: "truncates float16",
};

/** How the adapter itself rounds, as a sentence. */
function adapterRounding({ rounding }: Pick<Environment, "rounding">): string {
  if (!rounding) return "How the adapter rounds float16 was not recorded.";
  return `The adapter ${ADAPTER_WAYS[rounding]}.`;
}

/** The rounding that a case was set to, after a comma. Empty if it is the adapter's own. */
export function roundingSuffix({ rounding }: { rounding?: Rounding }): string {
  return rounding ? `, ${SETTINGS.rounding.label(rounding)}` : "";
}

/** How the floats behind some scores were stored, as a sentence. Empty if that is unknown. */
export function scoresRounding(
  { rounding }: { rounding?: Rounding },
  environment: Pick<Environment, "rounding">,
): string {
  if (rounding) {
    return `Scores are with floats ${SETTINGS.rounding.label(rounding)}, by --rounding.`;
  }
  return environment.rounding ? adapterRounding(environment) : "";
}

/** Each rounding that a run's scores were taken with, whether set or the adapter's own. */
export function roundingsOf({ quality, environment }: Results): (Rounding | "unknown")[] {
  const roundings = quality.map(({ rounding }) => rounding ?? environment.rounding ?? "unknown");
  return unique(roundings).sort();
}

/** How the adapter rounds, and what a run set in its place or could set. */
export function runRounding({ quality, environment }: Results): string {
  const own = adapterRounding(environment);
  const set = unique(quality.flatMap(({ rounding }) => rounding ?? []));
  if (set.length > 0) {
    return `${own} Scores are with --rounding ${set.join(",")}, which changes no time.`;
  }
  return environment.rounding
    ? `${own} GPUs differ: --rounding nearest,truncate scores both.`
    : own;
}
