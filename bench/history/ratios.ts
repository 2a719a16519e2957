/**
 * A filter's time over those of its peers. A machine's speed cancels in the ratio of two filters
 * that it timed together, so a change is a shift that most of these ratios agree on.
 *
 * @module
 */
import { type ChangePoint, measuredRuns } from "./change_points.ts";

/** A time, and the shard that measured it. */
export interface Timed {
  timeMs: number;
  shard: number;
}

/** One filter's times. */
export type TimeSeries = readonly (Timed | null)[];

/** The logarithm of one filter's time over another's at each run. */
export type LogRatios = readonly (number | null)[];

/** A lasting change in time. */
export interface TimeChange extends ChangePoint {
  /** After over before, relative to the other filters. */
  ratio: number;
  /** Present if it built up over the runs between `from` and `to`. */
  isDrift?: true;
}

/** The least change in a log ratio that is reported. */
export const MIN_SHIFT = Math.log(1.1);
/** With one other filter, there is no telling which of the two moved. */
export const MIN_PEERS = 2;
/** More peers at a run would cost time and add little. */
const ENOUGH_PEERS = 11;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The ratios to enough peers at every run. They are picked from all over the list of filters. */
export function ratiosToPeers(times: TimeSeries, peers: readonly TimeSeries[]): LogRatios[] {
  const scattered = peers.map((peer, index) => ({ peer, place: index * GOLDEN_RATIO % 1 }))
    .sort((a, b) => a.place - b.place);
  const peerCounts = times.map(() => 0);
  const chosen: LogRatios[] = [];
  let wanting = measuredRuns(times);
  for (const { peer } of scattered) {
    if (!wanting.some((run) => logRatio(times[run], peer[run]) !== null)) continue;
    const ratios = times.map((time, run) => logRatio(time, peer[run]));
    chosen.push(ratios);
    for (const run of measuredRuns(ratios)) peerCounts[run]!++;
    wanting = wanting.filter((run) => peerCounts[run]! < ENOUGH_PEERS);
  }
  return chosen;
}

/** The logarithm of one time over another, or null unless one shard measured both. */
function logRatio(time?: Timed | null, peer?: Timed | null): number | null {
  if (!time || !peer || time.shard !== peer.shard) return null;
  return time.timeMs * peer.timeMs > 0 ? Math.log(time.timeMs / peer.timeMs) : null;
}

/** The median of the shifts in one direction, if they are more than half of all the peers' shifts. */
export function agreedShift(shifts: number[]): number | undefined {
  if (shifts.length < MIN_PEERS) return undefined;
  const slower = shifts.filter((shift) => shift > 0);
  const faster = shifts.filter((shift) => shift < 0);
  const majority = slower.length > faster.length ? slower : faster;
  return majority.length > shifts.length / 2 ? median(majority) : undefined;
}

/** The values that a series has at some runs. */
export function valuesAt(series: LogRatios, runs: readonly number[]): number[] {
  return runs.map((run) => series[run] ?? null).filter((value) => value !== null);
}

/** The standard deviation of a series about its own level, which a few steps hardly move. */
export function noiseOf(values: readonly number[]): number {
  // The median of |x - y| for two normal numbers is 0.954 σ.
  return median(values.slice(1).map((value, i) => Math.abs(value - values[i]!))) / 0.954;
}

/** The median. A long history asks for millions of a few values each, which it sorts by insertion. */
export function median(values: readonly number[]): number {
  const sorted = values.length > 16 ? Float64Array.from(values).sort() : insertionSorted(values);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

function insertionSorted(values: readonly number[]): number[] {
  const sorted = values.slice();
  for (let next = 1; next < sorted.length; next++) {
    let place = next;
    while (place > 0 && sorted[place - 1]! > values[next]!) {
      sorted[place] = sorted[place - 1]!;
      place--;
    }
    sorted[place] = values[next]!;
  }
  return sorted;
}
