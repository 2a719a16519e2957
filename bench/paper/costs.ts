/**
 * Cells and notes that the timed tables share. Every note is worked out from the trials.
 *
 * @module
 */
import { OVER_BUDGET, wasTooSlow } from "../results/outcome.ts";
import type { Environment } from "../results/results.ts";
import type { Cell, Column } from "./table.ts";
import type { Trial } from "./trials.ts";
import { joined, percent, times } from "./wording.ts";

/** The machine on which our times were taken. */
export type Machine = Pick<Environment, "adapter" | "software">;

/** The digits of a column of times or ratios. */
export const THREE_DIGITS = { digits: 3, significant: true } as const;

/** Ratios from different machines agree if they are within this factor. */
const AGREEMENT_FACTOR = 1.25;

/** A trial's median time, or its status if it has no time. */
export function timeCell(trial: Trial): Cell {
  return trial.timeMs?.median ?? trial.status;
}

/** The columns of {@linkcode timeCells}. */
export const TIME_COLUMNS: Column[] = [
  { group: "paper", name: "ms", digits: 2 },
  { group: "paper", name: "ratio", ...THREE_DIGITS },
  ...["ratio", "ms", "low", "high"].map((name) => ({ group: "ours", name, ...THREE_DIGITS })),
];

/** What a caption says of {@linkcode TIME_COLUMNS}. */
export const TIME_LEGEND = "Our ms is a median, with a 95% interval from low to high.";

/** A published time and ours, each also over its own base. */
export function timeCells(
  trial: Trial,
  base: Trial,
  paper: { ms: number; baseMs: number },
): Cell[] {
  const { low = null, high = null } = trial.timeMs ?? {};
  return [paper.ms, paper.ms / paper.baseMs, ratioCell(trial, base), timeCell(trial), low, high];
}

/** A trial's time over that of `base`. */
export function ratioCell(trial: Trial, base: Trial): Cell {
  if (!trial.timeMs) return trial.status;
  return base.timeMs ? trial.timeMs.median / base.timeMs.median : null;
}

/** The reads and writes of a frame. */
export function accessesIn(trial: Trial): number | undefined {
  const { work, width, height } = trial;
  if (!work) return undefined;
  return work.samplesPerPixel * width * height + (work.texelsWritten ?? 0);
}

/** A ratio of two of our times, and the paper's for the same pair. */
export interface Ratio {
  /** Such as "dual over kawase". */
  name: string;
  trial: Trial;
  base: Trial;
  published: number;
}

/** How many times the larger of two ratios is the smaller. */
function factorBetween(a: number, b: number): number {
  return Math.max(a / b, b / a);
}

/**
 * Says whether a ratio differs from the paper's by more than our noise can account for, and if it
 * does, which of the two is nearer to the ratio of counted work. Nothing if either time is missing.
 */
export function ratioNote({ name, trial, base, published }: Ratio): string[] {
  if (!trial.timeMs || !base.timeMs) return [];
  const ours = trial.timeMs.median / base.timeMs.median;
  const low = trial.timeMs.low / base.timeMs.high;
  const high = trial.timeMs.high / base.timeMs.low;
  const figures = `${name}: ${times(ours)} here (${times(low)} to ${times(high)}) and ` +
    `${times(published)} in the paper`;
  if (factorBetween(ours, published) <= AGREEMENT_FACTOR) {
    return [`${figures}, which is within ${percent(AGREEMENT_FACTOR - 1)} of our median.`];
  }
  if (low <= published && published <= high) {
    return [`${figures}, but ours is too noisy to tell apart.`];
  }
  const verdict = `${figures}, so ours is ${ours > published ? "higher" : "lower"}.`;
  const trialAccesses = accessesIn(trial);
  const baseAccesses = accessesIn(base);
  if (trialAccesses === undefined || baseAccesses === undefined) return [verdict];
  if (trialAccesses === 0 && baseAccesses === 0) return [verdict];
  const work = trialAccesses / baseAccesses;
  const isNearerOurs = factorBetween(work, ours) < factorBetween(work, published);
  const nearer = isNearerOurs ? "our time" : "the paper’s time";
  return [`${verdict} Our reads and writes come to ${times(work)}, which is nearer to ${nearer}.`];
}

/** Names our machine, and the paper's if it gives times. Labels times that no GPU took. */
export function machineNote({ adapter, software }: Machine, paperMachine?: string): string {
  const name = adapter.description || adapter.vendor || "an unnamed adapter";
  const machines = paperMachine
    ? `The paper’s times are from ${paperMachine}, and ours from ${name}, so compare only ratios.`
    : `Our times are from ${name}.`;
  if (!software) return machines;
  return `${machines} Ours are software timings, which do not predict a GPU: a CPU computes ` +
    "every bilinear tap and format conversion, where a GPU has texture units for them.";
}

/** Which trials have no time, and why. `placeOf` tells one filter's trials apart. */
export function unmeasuredNotes(trials: Trial[], placeOf: (trial: Trial) => string): string[] {
  const unmeasured = trials.filter(({ status }) => status !== "ok");
  return [...Map.groupBy(unmeasured, whyUnmeasured)].map(([why, group]) => {
    const filters = [...Map.groupBy(group, ({ filter }) => filter)]
      .map(([filter, filterTrials]) => `${filter} at ${joined(filterTrials.map(placeOf))}`);
    return `${why}: ${filters.join("; ")}.`;
  });
}

function whyUnmeasured({ status, reason, reasonCode }: Trial): string {
  if (status === "failed") return `Failed (${reason})`;
  if (wasTooSlow({ reasonCode })) return `Skipped (too slow here; ${OVER_BUDGET})`;
  return `Skipped (${reason})`;
}
