import { range } from "../../support/numbers.ts";
import type { TapFile } from "../../plugins/tap_file.ts";

/** One pass: dx, dy and weight for each tap in turn. */
export type Taps = Float64Array;

/** A filter that the search is trying. Its passes commute, so their order means nothing yet. */
export type Candidate = Taps[];

/** A candidate and its loss. */
export interface Scored {
  candidate: Candidate;
  loss: number;
}

/** A pass tap by tap. */
export function tapsOf(taps: Taps): [dx: number, dy: number, weight: number][] {
  return range(taps.length / 3).map((n) => [taps[3 * n]!, taps[3 * n + 1]!, taps[3 * n + 2]!]);
}

/** The sum of a pass's weights. */
export function weightOf(taps: Taps): number {
  let sum = 0;
  for (let at = 2; at < taps.length; at += 3) sum += taps[at]!;
  return sum;
}

/** What a filter multiplies a flat image by. */
export function gainOf(candidate: Candidate): number {
  return candidate.reduce((gain, taps) => gain * weightOf(taps), 1);
}

/** A pass with its offsets and its weights multiplied. */
export function scaled(taps: Taps, offsets: number, weights = 1): Taps {
  return taps.map((value, at) => value * (at % 3 === 2 ? weights : offsets));
}

/** A pass whose weights sum to 1. */
export function normalised(taps: Taps): Taps {
  return scaled(taps, 1, 1 / weightOf(taps));
}

/** How many pixels away, along either axis, a pass can read. */
export function passReach(taps: Taps): number {
  let most = 0;
  for (let at = 0; at < taps.length; at += 3) {
    most = Math.max(most, Math.abs(taps[at]!), Math.abs(taps[at + 1]!));
  }
  return Math.floor(most) + 1;
}

/** How many pixels away, along either axis, a filter can read. */
export function reachOf(candidate: Candidate): number {
  return candidate.reduce((sum, taps) => sum + passReach(taps), 0);
}

/** A file's passes, with every offset multiplied by `stretch`. */
export function candidateOf(passes: TapFile["passes"], stretch = 1): Candidate {
  return passes.map(({ taps }) => scaled(Float64Array.from(taps.flat()), stretch));
}

/**
 * A candidate as a file holds it. Every pass but the last keeps brightness, so that no intermediate
 * clips. Each is also centred to the nearest pixel, and the widest goes last: the border is
 * mirrored again between passes, which errs by as much as the earlier ones are lopsided.
 */
export function passesOf(candidate: Candidate, keepOrder = false): TapFile["passes"] {
  const passes = candidate.map(normalised);
  if (!keepOrder) passes.sort((a, b) => passReach(a) - passReach(b));
  for (const taps of passes.slice(0, -1)) {
    for (const axis of [0, 1]) {
      const mean = tapsOf(taps).reduce((sum, tap) => sum + tap[axis]! * tap[2], 0);
      shift(taps, axis, -Math.round(mean));
      shift(passes.at(-1)!, axis, Math.round(mean));
    }
  }
  passes.push(scaled(passes.pop()!, 1, gainOf(candidate)));
  // Adding 0 turns −0 into 0.
  const round = (value: number, digits: number): number => Number(value.toFixed(digits)) + 0;
  return passes.map((taps) => ({
    taps: tapsOf(taps).map(([dx, dy, weight]) => [round(dx, 4), round(dy, 4), round(weight, 7)]),
  }));
}

function shift(taps: Taps, axis: number, by: number): void {
  for (let at = axis; at < taps.length; at += 3) taps[at]! += by;
}
