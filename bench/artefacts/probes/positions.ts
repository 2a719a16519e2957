/**
 * Where to put a probe, so that its positions stand for all positions.
 *
 * @module
 */
import { range } from "../../../support/numbers.ts";

/** An offset in pixels, and its share of the average. */
export interface Position {
  offset: number;
  weight: number;
}

/** A sample of a known period is even, so it needs fewer positions than one of an unknown period. */
const MAX_POSITIONS = { known: 64, unknown: 256 };

/** Every phase of a power-of-two period, or a sample that is even at every scale of it. */
export function overPeriod(period: number, maxCount = MAX_POSITIONS.known): Position[] {
  const count = Math.min(period, maxCount);
  const stride = period / count;
  return range(count).map((index) => (
    { offset: index * stride + reverseBits(index, stride), weight: 1 / count }
  ));
}

/**
 * Positions for a grid of unknown period, up to half of `travel`. They are weighted by a Hann
 * window, so that the part of a period that is left over at either end counts for nothing.
 */
export function overAnyPeriod(travel: number): Position[] {
  const tapered = overPeriod(travel, MAX_POSITIONS.unknown).map(({ offset }) => (
    { offset, weight: Math.sin(Math.PI * (offset + 0.5) / travel) ** 2 }
  ));
  const total = tapered.reduce((sum, { weight }) => sum + weight, 0);
  return tapered.map(({ offset, weight }) => ({ offset, weight: weight / total }));
}

/** The low bits of `index` in reverse order, as a number below `limit`, a power of two. */
function reverseBits(index: number, limit: number): number {
  return limit === 1 ? 0 : (index & 1) * limit / 2 + reverseBits(index >> 1, limit / 2);
}
