/**
 * Finds the runs at which a series changed. A series has one entry a run, null where it has none.
 *
 * @module
 */
import { median } from "simple-statistics";

/** A change between two runs. Those between them did not measure the series. */
export interface ChangePoint {
  from: number;
  to: number;
}

/** A lasting change in time. */
export interface TimeChange extends ChangePoint {
  /** After over before, relative to the other filters. */
  ratio: number;
}

/** A time, and the shard that measured it. */
export interface Timed {
  timeMs: number;
  shard: number;
}

/** One filter's times. */
export type TimeSeries = readonly (Timed | null)[];

/** With one other filter, there is no telling which of the two moved. */
const MIN_PEERS = 2;
/** The most runs that are compared on each side of a step. */
const WINDOW = 5;
/** The fewest runs before a step. */
const MIN_BEFORE = 4;
/** The fewest runs that a step must last. */
const MIN_AFTER = 3;
const MIN_SHIFT = Math.log(1.1);
const MIN_STANDARD_ERRORS = 3.5;

/** Every change of a series that has no noise. */
export function exactChanges<T>(
  values: readonly (T | null)[],
  differ: (a: T, b: T) => boolean = (a, b) => a !== b,
): ChangePoint[] {
  const runs = measuredRuns(values);
  return runs.slice(1).map((to, i) => ({ from: runs[i]!, to }))
    .filter(({ from, to }) => differ(values[from]!, values[to]!));
}

/**
 * Lasting changes in one filter's time. A machine's speed cancels in the ratio of two filters that
 * it timed together, so a step is a shift that most of the ratios to `peers` agree on.
 */
export function timeChanges(times: TimeSeries, peers: readonly TimeSeries[]): TimeChange[] {
  const runs = measuredRuns(times);
  const previousRun = new Map(runs.map((run, i) => [run, runs[i - 1]]));
  const votes = times.map((): number[] => []);
  for (const peer of peers) {
    const logRatios = times.map((time, run) => logRatio(time, peer[run] ?? null));
    for (const { run, shift } of shiftsOf(logRatios)) {
      // A peer that missed the run before cannot say when the shift began.
      if (logRatios[previousRun.get(run)!] !== null) votes[run]!.push(shift);
    }
  }
  return runs.flatMap((to, i) => {
    const shift = agreedShift(votes[to]!);
    return shift === undefined ? [] : [{ from: runs[i - 1]!, to, ratio: Math.exp(shift) }];
  });
}

/** The logarithm of one time over another, or null unless one shard measured both. */
function logRatio(time: Timed | null, peer: Timed | null): number | null {
  if (!time || !peer || time.shard !== peer.shard) return null;
  return time.timeMs * peer.timeMs > 0 ? Math.log(time.timeMs / peer.timeMs) : null;
}

/** The median of the shifts in one direction, if they are more than half of all the peers' shifts. */
function agreedShift(shifts: number[]): number | undefined {
  if (shifts.length < MIN_PEERS) return undefined;
  const slower = shifts.filter((shift) => shift > 0);
  const faster = shifts.filter((shift) => shift < 0);
  const majority = slower.length > faster.length ? slower : faster;
  return majority.length > shifts.length / 2 ? median(majority) : undefined;
}

function measuredRuns(values: readonly unknown[]): number[] {
  return values.flatMap((value, run) => value === null ? [] : [run]);
}

/** For each run with enough runs on both sides, the shift that begins there, or 0. */
function shiftsOf(series: (number | null)[]): { run: number; shift: number }[] {
  const runs = measuredRuns(series);
  if (runs.length < MIN_BEFORE + MIN_AFTER) return [];
  const values = runs.map((run) => series[run]!);
  // The median of |x - y| for two normal numbers is 0.954 σ, and a few steps hardly move it.
  const noise = median(values.slice(1).map((value, i) => Math.abs(value - values[i]!))) / 0.954;
  const shifts = [];
  for (let boundary = MIN_BEFORE; boundary <= runs.length - MIN_AFTER; boundary++) {
    const before = values.slice(Math.max(0, boundary - WINDOW), boundary).reverse();
    const after = values.slice(boundary, boundary + WINDOW);
    shifts.push({ run: runs[boundary]!, shift: shiftBetween(before, after, noise) });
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
