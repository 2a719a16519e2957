/**
 * The error of a chain that comes from where a pixel lies on its reduced grids: aliasing on the way
 * down, and facets on the way up. A response that is averaged over positions shows neither.
 *
 * @module
 */
import { range } from "../../support/numbers.ts";
import { scaleAt, sourceIndex, type Stage } from "./stage.ts";

/**
 * Output pixels across half a screen. Triangular numbers meet every phase of a halving, and unlike
 * an even stride they cannot fall in step with a fractional scale.
 */
const PIXELS = range(128).map((index) => index * (index + 1) / 2 % 1024);

/** What each texel of a row gives to one output pixel, from texel `first` on. */
interface Footprint {
  first: number;
  weights: Float64Array;
}

/**
 * The squared difference of a chain's spectrum from its mean over positions, weighted by 1/f² and
 * integrated over the plane. Along one axis that is the variance of the response to an edge. The
 * other axis is taken to be the Gaussian, whose squared gain has the integral √π / σ.
 */
export function aliasingError(sigma: number, stages: readonly Stage[]): number {
  if (stages.every(({ scale = 1 }) => scale === 1)) return 0;
  const responses = PIXELS.map((pixel) => {
    const { first, weights } = footprintOf(stages, pixel);
    return { first: first - pixel, weights };
  });
  const start = Math.min(...responses.map(({ first }) => first));
  const end = Math.max(...responses.map(({ first, weights }) => first + weights.length));
  const sums = new Float64Array(end - start);
  let squares = 0;
  for (const { first, weights } of responses) {
    let edge = 0;
    for (let offset = start; offset < end; offset++) {
      if (offset >= first && offset < first + weights.length) edge += weights[offset - first]!;
      sums[offset - start]! += edge;
      squares += edge ** 2;
    }
  }
  const squaredMeans = sums.reduce((total, sum) => total + (sum / PIXELS.length) ** 2, 0);
  const variance = Math.max(0, squares / PIXELS.length - squaredMeans);
  const alongOneAxis = 2 * Math.PI * variance * Math.sqrt(Math.PI) / sigma;
  return 2 * alongOneAxis;
}

/** The input pixels of a row that make one output pixel, found by following the taps backwards. */
function footprintOf(stages: readonly Stage[], pixel: number): Footprint {
  const footprints = new Map<number, Footprint>();
  footprints.set(stages.length - 1, { first: pixel, weights: Float64Array.of(1) });
  for (let index = stages.length - 1; index >= 0; index--) {
    const target = footprints.get(index);
    if (!target) continue;
    const tapsBySource = Map.groupBy(stages[index]!.taps, (tap) => sourceIndex(stages, index, tap));
    for (const [source, taps] of tapsBySource) {
      const step = scaleAt(stages, index) / scaleAt(stages, source);
      const middleOf = (texel: number): number => (target.first + texel + 0.5) * step - 0.5;
      const offsets = taps.map(({ dx }) => dx);
      const { first, weights } = widened(
        footprints.get(source),
        Math.floor(middleOf(0) + Math.min(...offsets)),
        Math.floor(middleOf(target.weights.length - 1) + Math.max(...offsets)) + 2,
      );
      for (const { dx, weight } of taps) {
        for (let texel = 0; texel < target.weights.length; texel++) {
          const position = middleOf(texel) + dx;
          const left = Math.floor(position);
          const light = weight * target.weights[texel]!;
          weights[left - first]! += light * (1 - (position - left));
          weights[left + 1 - first]! += light * (position - left);
        }
      }
      footprints.set(source, { first, weights });
    }
  }
  return footprints.get(-1)!;
}

/** A footprint, or an empty one, with room for the texels from `start` up to `end`. */
function widened(footprint: Footprint | undefined, start: number, end: number): Footprint {
  if (!footprint) return { first: start, weights: new Float64Array(end - start) };
  const first = Math.min(start, footprint.first);
  const length = Math.max(end, footprint.first + footprint.weights.length) - first;
  const weights = new Float64Array(length);
  weights.set(footprint.weights, footprint.first - first);
  return { first, weights };
}
