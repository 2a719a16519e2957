/**
 * Finds sudden changes in a filter's time. Filters keep their ratios on one model of CPU and not
 * from one to another, so each model is searched alone, and then their findings are joined.
 *
 * @module
 */
import { range } from "../../support/numbers.ts";
import { type ChangePoint, measuredRuns } from "./change_points.ts";
import {
  agreedShift,
  type LogRatios,
  median,
  MIN_PEERS,
  MIN_SHIFT,
  noiseOf,
  type TimeChange,
  valuesAt,
} from "./ratios.ts";

/** The most runs that are compared on each side of a step. */
const WINDOW = 5;
/** The fewest runs before a step. */
const MIN_BEFORE = 4;
/** The fewest runs that a step must last. */
const MIN_AFTER = 3;
const MIN_STANDARD_ERRORS = 3.5;
/** The fewest slow or fast runs with which a CPU can help to place a step that another has found. */
const MIN_CONFIRMING = 2;

/** A step as one model of CPU saw it. */
interface Sighting extends TimeChange {
  /** The runs on that model. */
  cpuRuns: number[];
}

/** Each step once. `runsByCpu` has the runs that timed the filter, a list for each model of CPU. */
export function timeSteps(ratios: LogRatios[], runsByCpu: number[][]): TimeChange[] {
  const sightings = runsByCpu.flatMap((cpuRuns) => stepsOnCpu(ratios, cpuRuns));
  return groupSightings(sightings).map((group) => {
    // The model with the most runs says best how large the step is.
    const { ratio } = group.toSorted((a, b) => b.cpuRuns.length - a.cpuRuns.length)[0]!;
    let step = { ...commonRange(group), ratio };
    for (const cpuRuns of runsByCpu) {
      const hasSeenIt = group.some((sighting) => sighting.cpuRuns === cpuRuns);
      if (!hasSeenIt) step = narrowed(step, ratios, cpuRuns);
    }
    return step;
  });
}

/** Groups the sightings of each step: of one direction and time, and one at most from each model. */
function groupSightings(sightings: Sighting[]): Sighting[][] {
  const groups: Sighting[][] = [];
  for (const sighting of sightings.toSorted((a, b) => a.to - b.to)) {
    const candidates = groups.filter((group) =>
      group.every(({ cpuRuns, ratio, to }) =>
        cpuRuns !== sighting.cpuRuns && ratio > 1 === sighting.ratio > 1 &&
        // Noise can put a step one of the model's runs late.
        (runBefore(sighting.cpuRuns, sighting.from) < to)
      )
    );
    const overlapping = candidates.find((group) => group.every(({ to }) => sighting.from < to));
    const group = overlapping ?? candidates.at(-1);
    if (group) group.push(sighting);
    else groups.push([sighting]);
  }
  return groups;
}

function runBefore(runs: number[], run: number): number {
  return runs[runs.indexOf(run) - 1] ?? run;
}

/** The runs that every range holds. If there are none, nothing is ruled out that any range holds. */
function commonRange(ranges: ChangePoint[]): ChangePoint {
  const froms = ranges.map(({ from }) => from);
  const tos = ranges.map(({ to }) => to);
  const common = { from: Math.max(...froms), to: Math.min(...tos) };
  return common.from < common.to ? common : { from: Math.min(...froms), to: Math.max(...tos) };
}

/** A step's range, cut by a model that has too few runs to find it alone, but shows it plainly. */
function narrowed(step: TimeChange, ratios: LogRatios[], cpuRuns: number[]): TimeChange {
  const inside = cpuRuns.filter((run) => run > step.from && run < step.to);
  if (inside.length === 0) return step;
  const runs = [
    ...cpuRuns.filter((run) => run <= step.from).slice(-MIN_AFTER),
    ...inside,
    ...cpuRuns.filter((run) => run >= step.to).slice(0, MIN_AFTER),
  ];
  const complete = ratios.map((series) => valuesAt(series, runs))
    .filter((values) => values.length === runs.length);
  if (complete.length < MIN_PEERS) return step;
  // In units of the step, so that the new level is about 1 above the old.
  const levels = runs.map((_, i) =>
    median(complete.map((values) => values[i]! - values[0]!)) / Math.log(step.ratio)
  );
  const boundary = range(runs.length - MIN_CONFIRMING + 1).slice(1).find((i) =>
    Math.min(...levels.slice(i)) - Math.max(...levels.slice(0, i)) > 0.6
  );
  if (boundary === undefined) return step;
  const from = Math.max(step.from, runs[boundary - 1]!);
  const to = Math.min(step.to, runs[boundary]!);
  return from < to ? { ...step, from, to } : step;
}

function stepsOnCpu(ratios: LogRatios[], cpuRuns: number[]): Sighting[] {
  const votes = cpuRuns.map((): number[] => []);
  for (const series of ratios) {
    const onCpu = cpuRuns.map((run) => series[run]!);
    const measured = measuredRuns(onCpu);
    for (const { boundary, shift } of shiftsOf(valuesAt(onCpu, measured))) {
      const index = measured[boundary]!;
      // A peer that missed the run before cannot say when the shift began.
      if (onCpu[index - 1] !== null) votes[index]!.push(shift);
    }
  }
  return cpuRuns.flatMap((to, i) => {
    const shift = agreedShift(votes[i]!);
    if (shift === undefined) return [];
    return [{ from: cpuRuns[i - 1]!, to, ratio: Math.exp(shift), cpuRuns }];
  });
}

/** For each value with enough values on both sides, the shift that begins there, or 0. */
function shiftsOf(values: number[]): { boundary: number; shift: number }[] {
  if (values.length < MIN_BEFORE + MIN_AFTER) return [];
  const noise = noiseOf(values);
  const shifts = [];
  for (let boundary = MIN_BEFORE; boundary <= values.length - MIN_AFTER; boundary++) {
    const before = values.slice(Math.max(0, boundary - WINDOW), boundary).reverse();
    const after = values.slice(boundary, boundary + WINDOW);
    shifts.push({ boundary, shift: shiftBetween(before, after, noise) });
  }
  return shifts;
}

/** Both windows begin at the boundary and lead away from it. */
function shiftBetween(before: number[], after: number[], noise: number): number {
  const oldLevel = median(before);
  const newLevel = median(after);
  const shift = newLevel - oldLevel;
  // The standard error of a median is √(π/2) times that of a mean.
  const error = noise * Math.sqrt(Math.PI / 2 * (1 / before.length + 1 / after.length));
  if (Math.abs(shift) < Math.max(MIN_SHIFT, MIN_STANDARD_ERRORS * error)) return 0;
  const isClean = staysAtLevel(before, oldLevel, newLevel) &&
    staysAtLevel(after, newLevel, oldLevel);
  return isClean ? shift : 0;
}

/**
 * Whether a window's values are nearer to its own level than to the other's. A full window may hold
 * one stray, but not at the boundary, where it would blame another run.
 */
function staysAtLevel(window: number[], level: number, otherLevel: number): boolean {
  const isStray = (value: number): boolean =>
    Math.abs(value - level) >= Math.abs(value - otherLevel);
  const straysAllowed = window.length === WINDOW ? 1 : 0;
  return !isStray(window[0]!) && window.filter(isStray).length <= straysAllowed;
}
