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
const WINDOW = 5;
const MIN_BEFORE = 4;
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
export function timeChanges(own: TimeSeries, peers: readonly TimeSeries[]): TimeChange[] {
  const runs = measuredRuns(own);
  const previous = new Map(runs.map((run, i) => [run, runs[i - 1]]));
  const votes = own.map((): number[] => []);
  for (const peer of peers) {
    const logRatios = own.map((mine, run) => {
      const theirs = peer[run];
      const comparable = mine && theirs?.shard === mine.shard && mine.timeMs * theirs.timeMs > 0;
      return comparable ? Math.log(mine.timeMs / theirs.timeMs) : null;
    });
    for (const [run, shift] of shiftsOf(logRatios)) {
      // A peer that missed the run before cannot say when the shift began.
      if (logRatios[previous.get(run)!] !== null) votes[run]!.push(shift);
    }
  }
  return runs.flatMap((to, i) => {
    const shifts = votes[to]!;
    if (shifts.length < MIN_PEERS) return [];
    const agreed = [1, -1].map((sign) => shifts.filter((shift) => Math.sign(shift) === sign))
      .find(({ length }) => length > shifts.length / 2);
    return agreed ? [{ from: runs[i - 1]!, to, ratio: Math.exp(median(agreed)) }] : [];
  });
}

function measuredRuns(values: readonly unknown[]): number[] {
  return values.flatMap((value, run) => value === null ? [] : [run]);
}

/** For each run with enough runs on both sides, the shift that begins there, or 0. */
function shiftsOf(series: (number | null)[]): [run: number, shift: number][] {
  const runs = measuredRuns(series);
  if (runs.length < MIN_BEFORE + MIN_AFTER) return [];
  const values = runs.map((run) => series[run]!);
  // The median of |x - y| for two normal numbers is 0.954 σ, and a few steps hardly move it.
  const noise = median(values.slice(1).map((value, i) => Math.abs(value - values[i]!))) / 0.954;
  return runs.slice(MIN_BEFORE, 1 - MIN_AFTER).map((run, i) => {
    const at = i + MIN_BEFORE;
    const before = values.slice(Math.max(0, at - WINDOW), at).reverse();
    return [run, shiftBetween(before, values.slice(at, at + WINDOW), noise)];
  });
}

/** Both windows begin at the boundary and lead away from it. */
function shiftBetween(before: number[], after: number[], noise: number): number {
  const old = median(before);
  const now = median(after);
  // The standard error of a median is √(π/2) times that of a mean.
  const error = noise * Math.sqrt(Math.PI / 2 * (1 / before.length + 1 / after.length));
  if (Math.abs(now - old) < Math.max(MIN_SHIFT, MIN_STANDARD_ERRORS * error)) return 0;
  return settled(before, old, now) && settled(after, now, old) ? now - old : 0;
}

/** A full window may hold one stray, but not at the boundary, where it would blame another run. */
function settled(window: number[], level: number, other: number): boolean {
  const strays = window.map((value) => Math.abs(value - level) >= Math.abs(value - other));
  return !strays[0] && strays.filter(Boolean).length <= (window.length === WINDOW ? 1 : 0);
}
