/**
 * Which texels each stage of a chain must hold, along one axis, for its result to be that of an
 * endless image. A sampler alone would not do: clamping a reduced level repeats a mean of the edge
 * and its neighbours, and a level that does not end on the image's edge mirrors in the wrong place.
 *
 * @module
 */
import type { Border } from "../../image/border.ts";
import { isPeriodic } from "../borders.ts";
import { cubicReach, scaleAt, sourceIndex, type Stage, type TapAxis } from "./stage.ts";

const EPSILON = 1e-6;

/** A run of texels. Texel 0 begins at the image's first pixel, so `first` may be negative. */
export interface Span {
  first: number;
  length: number;
}

/** The first texel of a run, and the last. */
interface Ends {
  first: number;
  last: number;
}

/** Each stage's span along an axis of `pixels`. */
export function spansOf(
  stages: readonly Stage[],
  pixels: number,
  axis: TapAxis,
  border: Border,
): Span[] {
  const scaleOf = (index: number): number => scaleAt(stages, index, axis);
  const texelsToStore = isPeriodic(border)
    ? periodicRule(stages, pixels, axis, border)
    : flatEndsRule(stages, pixels, axis, border === "clamp" ? 0 : 1);
  const output = stages.length - 1;
  const ends = stages.map((): Ends => ({ first: 0, last: 0 }));
  ends[output] = { first: 0, last: pixels - 1 };
  // From the output back, each stage widens its sources to what it reads.
  for (let index = output; index >= 0; index--) {
    if (index < output) ends[index] = texelsToStore(index, ends[index]!);
    const { first, last } = ends[index]!;
    for (const tap of stages[index]!.taps) {
      const source = sourceIndex(stages, index, tap);
      if (source < 0) continue;
      const inSource = (texel: number): number =>
        (texel + 0.5) * scaleOf(index) / scaleOf(source) - 0.5;
      // A mirror turns a tap round, so it reaches either way.
      const reach = border === "mirror" ? Math.abs(tap[axis]) : tap[axis];
      const spread = cubicReach(stages[index]!, axis);
      widen(ends[source]!, inSource(first) + tap[axis] - spread, inSource(last) + reach + spread);
    }
  }
  return ends.map(({ first, last }) => ({ first, length: last - first + 1 }));
}

/** Grows a run to hold the texels on both sides of the positions `low` and `high`. */
function widen(ends: Ends, low: number, high: number): void {
  ends.first = Math.min(ends.first, Math.floor(low + EPSILON));
  ends.last = Math.max(ends.last, Math.ceil(high - EPSILON));
}

/** From the texels of a stage that are read, gives those that its texture must store. */
type StorageRule = (index: number, read: Ends) => Ends;

/** A level that ends on the image's edge, as all before it do, is continued by the sampler. */
function periodicRule(
  stages: readonly Stage[],
  pixels: number,
  axis: TapAxis,
  border: Border,
): StorageRule {
  const endsOnEdge: boolean[] = [];
  stages.forEach(({ taps }, index) => {
    const texels = pixels / scaleAt(stages, index, axis);
    endsOnEdge[index] = Math.abs(texels - Math.round(texels)) < EPSILON &&
      taps.every((tap) => endsOnEdge[sourceIndex(stages, index, tap)] ?? true);
  });
  return (index, read) => {
    const mirrorsOffEdge = border === "mirror" && stages[index]!.staggered;
    if (endsOnEdge[index] && !mirrorsOffEdge) {
      return { first: 0, last: Math.round(pixels / scaleAt(stages, index, axis)) - 1 };
    }
    return border === "mirror" ? { first: 0, last: read.last } : read;
  };
}

/**
 * Far enough out, a stage is as flat as the input is from `margin` pixels outside the image. One
 * texel of that is all that a clamping sampler needs.
 */
function flatEndsRule(
  stages: readonly Stage[],
  pixels: number,
  axis: TapAxis,
  margin: number,
): StorageRule {
  const input: Ends = { first: -margin, last: pixels - 1 + margin };
  const flatFrom = stages.map((): Ends => ({ first: 0, last: 0 }));
  stages.forEach(({ taps }, index) => {
    for (const tap of taps) {
      const source = sourceIndex(stages, index, tap);
      const step = scaleAt(stages, source, axis) / scaleAt(stages, index, axis);
      const readerOf = (texel: number): number => (texel + 0.5 - tap[axis]) * step - 0.5;
      const { first, last } = flatFrom[source] ?? input;
      const spread = cubicReach(stages[index]!, axis);
      widen(flatFrom[index]!, readerOf(first - spread), readerOf(last + spread));
    }
  });
  return (index, read) => ({
    first: Math.max(read.first, flatFrom[index]!.first),
    last: Math.min(read.last, flatFrom[index]!.last),
  });
}
