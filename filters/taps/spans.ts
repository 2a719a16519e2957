/**
 * Which texels each stage of a chain must hold, along one axis, for its result to be that of an
 * endless image. A sampler alone would not do: clamping a reduced level repeats a mean of the edge
 * and its neighbours, and a level that does not end on the image's edge mirrors in the wrong place.
 *
 * @module
 */
import type { Border } from "../../image/border.ts";
import { scaleAt, sourceIndex, type Stage } from "./stage.ts";

const EPSILON = 1e-6;

/** A run of texels. Texel 0 begins at the image's first pixel, so `first` may be negative. */
export interface Span {
  first: number;
  length: number;
}

/** The first texel and the last. */
type Ends = [number, number];

/** Each stage's span along an axis of `pixels`. */
export function spansOf(
  stages: readonly Stage[],
  pixels: number,
  axis: "dx" | "dy",
  border: Border,
): Span[] {
  const scaleOf = (index: number): number => scaleAt(stages, index, axis);
  const enough = border === "mirror" || border === "repeat"
    ? periods(stages, pixels, axis, border)
    : flatEnds(stages, pixels, axis, border === "clamp" ? 0 : 1);
  const ends = stages.map((): Ends => [0, 0]);
  ends[stages.length - 1] = [0, pixels - 1];
  for (let index = stages.length - 1; index >= 0; index--) {
    if (index < stages.length - 1) ends[index] = enough(index, ends[index]!);
    for (const tap of stages[index]!.taps) {
      const source = sourceIndex(stages, index, tap);
      if (source < 0) continue;
      const read = (texel: number): number =>
        (texel + 0.5) * scaleOf(index) / scaleOf(source) - 0.5;
      // A mirror turns a tap round, so it reaches either way.
      const reach = border === "mirror" ? Math.abs(tap[axis]) : tap[axis];
      ends[source] = [
        Math.min(ends[source]![0], Math.floor(read(ends[index]![0]) + tap[axis] + EPSILON)),
        Math.max(ends[source]![1], Math.ceil(read(ends[index]![1]) + reach - EPSILON)),
      ];
    }
  }
  return ends.map(([first, last]) => ({ first, length: last - first + 1 }));
}

/** From the texels of a stage that are read, those that it must hold. */
type Enough = (index: number, read: Ends) => Ends;

/** A level that ends on the image's edge, as all before it do, is continued by the sampler. */
function periods(
  stages: readonly Stage[],
  pixels: number,
  axis: "dx" | "dy",
  border: Border,
): Enough {
  const endsOnEdge: boolean[] = [];
  stages.forEach(({ taps }, index) => {
    const texels = pixels / scaleAt(stages, index, axis);
    endsOnEdge[index] = Math.abs(texels - Math.round(texels)) < EPSILON &&
      taps.every((tap) => endsOnEdge[sourceIndex(stages, index, tap)] ?? true);
  });
  return (index, [first, last]) => {
    if (endsOnEdge[index] && !(stages[index]!.staggered && border === "mirror")) {
      return [0, Math.round(pixels / scaleAt(stages, index, axis)) - 1];
    }
    return [border === "mirror" ? 0 : first, last];
  };
}

/**
 * Far enough out, a stage is as flat as the input is from `margin` pixels outside the image. One
 * texel of that is all that a clamping sampler needs.
 */
function flatEnds(
  stages: readonly Stage[],
  pixels: number,
  axis: "dx" | "dy",
  margin: number,
): Enough {
  const flat: Ends[] = [];
  stages.forEach(({ taps }, index) => {
    flat[index] = [0, 0];
    for (const tap of taps) {
      const source = sourceIndex(stages, index, tap);
      const step = scaleAt(stages, source, axis) / scaleAt(stages, index, axis);
      const reader = (texel: number): number => (texel + 0.5 - tap[axis]) * step - 0.5;
      const [low, high] = flat[source] ?? [-margin, pixels - 1 + margin];
      flat[index] = [
        Math.min(flat[index]![0], Math.floor(reader(low) + EPSILON)),
        Math.max(flat[index]![1], Math.ceil(reader(high) - EPSILON)),
      ];
    }
  });
  return (
    index,
    [first, last],
  ) => [Math.max(first, flat[index]![0]), Math.min(last, flat[index]![1])];
}
