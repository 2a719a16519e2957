/**
 * How far a pyramid is from a convolution (Kraus 2009, §3), from its masks alone. Lengths are in
 * texels of the coarsest level, and a response has unit area.
 *
 * The response at x to an impulse at p is ψ(x, p) = Σᵢ φ(p − i) B(x − i), where φ is the analysis
 * mask cascaded over the levels and B is the synthesis mask cascaded likewise (equation 1).
 *
 * @module
 */
import { addScaled, dot } from "../../../filters/vectors.ts";
import { range } from "../../../support/numbers.ts";

/** RMS deviations of the response from its mean over the impulse's positions. */
export interface Deviation {
  /** Over the whole response (equation 7). */
  epsilon: number;
  /** At the impulse's own position (equation 8). */
  epsilon0: number;
}

/** A weighted sum of whole pyramids, each with the mask (a, ½ − a, ½ − a, a) at every level. */
export type Blend = { a: number; weight: number }[];

/** Deep enough to stand for the paper's limit of infinitely many levels. */
export const LIMIT_LEVELS = 11;

/** One bilinear tap at twice the size has the weights of the quadratic B-spline's mask. */
const SYNTHESIS = maskOf(1 / 8);

function maskOf(a: number): number[] {
  return [a, 0.5 - a, 0.5 - a, a];
}

/** One pyramid, as a blend. */
export function singlePyramid(a: number): Blend {
  return [{ a, weight: 1 }];
}

/** ε and ε₀ of a blend of pyramids that are `levels` deep. */
export function deviationOf(blend: Blend, levels = LIMIT_LEVELS): Deviation {
  const period = 2 ** levels;
  const blendCascades = (maskFor: (a: number) => number[]): Float64Array =>
    weightedSum(blend.map(({ a, weight }) => ({ weight, values: cascade(maskFor(a), levels) })));
  const analysis = blendCascades(maskOf);
  const synthesis = cascade(SYNTHESIS, levels);
  // The mean response is φ convolved with B, and so the cascade of the two masks convolved.
  const mean = blendCascades((a) => convolve(maskOf(a), SYNTHESIS));

  // A variance is a mean square less a squared mean. That of ψ needs only whole-texel overlaps.
  const overlap = (values: Float64Array, texels: number): number =>
    dot(values.subarray(Math.abs(texels) * period), values) / period;
  let meanSquare = 0;
  for (let texels = -2; texels <= 2; texels++) {
    meanSquare += overlap(analysis, texels) * overlap(synthesis, texels);
  }

  // ψ(p, p), for each position of the impulse within a coarsest texel.
  const peaks = new Float64Array(period);
  for (let i = 0; i < analysis.length; i++) peaks[i % period]! += analysis[i]! * synthesis[i]!;
  const meanPeak = mean[(mean.length - 1) / 2]!;
  return {
    epsilon: Math.sqrt(meanSquare - overlap(mean, 0)),
    epsilon0: Math.sqrt(dot(peaks, peaks) / period - meanPeak ** 2),
  };
}

/** A mask applied at each of `levels` scales, with a value for each finest pixel and unit area. */
function cascade(mask: number[], levels: number): Float64Array {
  let coarse = Float64Array.of(1);
  for (let level = 0; level < levels; level++) {
    const fine = new Float64Array(2 * (coarse.length - 1) + mask.length);
    for (let i = 0; i < coarse.length; i++) {
      for (let k = 0; k < mask.length; k++) fine[2 * i + k]! += 2 * mask[k]! * coarse[i]!;
    }
    coarse = fine;
  }
  return coarse;
}

function convolve(a: number[], b: number[]): number[] {
  return range(a.length + b.length - 1)
    .map((n) => a.reduce((sum, value, i) => sum + value * (b[n - i] ?? 0), 0));
}

/** The sum of lists of one length, each times its weight. */
export function weightedSum(terms: { weight: number; values: Float64Array }[]): Float64Array {
  const sum = new Float64Array(terms[0]!.values.length);
  for (const { weight, values } of terms) addScaled(sum, values, weight);
  return sum;
}
