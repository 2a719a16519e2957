/**
 * Fits the kernel to the whole chain, by least squares and with no image.
 *
 * Each frequency of the coarsest level stands for several fine ones, its aliases. The shrinks scale
 * each by D and the kernel by K, the coarsest level holds their sum, and enlarging deals that back
 * out to all of them with gains U. On an image of power P, the squared error from the Gaussian G is
 * the sum over every alias of A K² − 2 B K + C:
 *
 *     A = P D² (Σ U²)    B = P D U G    C = P G²
 *
 * So the fit undoes the resampling blur only as far as it can without raising the aliases.
 *
 * @module
 */
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { memoised } from "../../support/memoise.ts";
import { range } from "../../support/numbers.ts";
import { gaussianGain } from "../taps/match.ts";
import { type Chain, type PlacedStep, stepsOf } from "./chain.ts";

/** How many frequencies the coarsest level is sampled at. It is more than any kernel has weights. */
const COARSE_FREQUENCIES = 40;
const MAX_ALIASES = 48;

/** A value at every coarse frequency's lowest alias, then at every one's next, and so on. */
export type Spectrum = Float64Array;

/** The coefficients of the error. */
export interface ErrorTerms {
  a: Spectrum;
  b: Spectrum;
  c: Spectrum;
}

/** What is wanted at one σ. */
export interface Target {
  power: Spectrum;
  gaussian: Spectrum;
}

/** The frequencies, in radians a pixel, for a coarsest level of this scale. */
export const frequenciesAt: (scale: number) => Spectrum = memoised((scale: number) => {
  const count = COARSE_FREQUENCIES * Math.min(scale, MAX_ALIASES);
  return new Float64Array(count).map((_, index) => {
    const fold = Math.floor(index / COARSE_FREQUENCIES);
    const share = (index % COARSE_FREQUENCIES + 0.5) / COARSE_FREQUENCIES;
    return Math.PI * (fold + (fold % 2 ? 1 - share : share)) / scale;
  });
});

/** A step as weights of the finer level's texels, by their distance in pixels from a coarse one. */
function maskOf({ row, from, to, isCubic }: PlacedStep): [distance: number, weight: number][] {
  const factor = Math.max(from, to) / Math.min(from, to);
  const centre = (factor - 1) / 2;
  if (to >= from) {
    return row.flatMap(([offset, weight]): [number, number][] => {
      const left = Math.floor(centre + offset);
      const share = centre + offset - left;
      const distance = (left - centre) * from;
      return [[distance, weight * (1 - share)], [distance + from, weight * share]];
    });
  }
  const shareAt = isCubic ? bSpline : (distance: number) => Math.max(0, 1 - distance);
  return range(5 * factor).map((texel) => {
    const distance = texel - 2 * factor - centre;
    return [distance * to, shareAt(Math.abs(distance) / factor) / factor];
  });
}

function bSpline(distance: number): number {
  return (Math.max(0, 2 - distance) ** 3 - 4 * Math.max(0, 1 - distance) ** 3) / 6;
}

/** The gain of some steps, one after another. */
export function gainsOf(steps: readonly PlacedStep[], frequencies: Spectrum): Spectrum {
  const masks = steps.map((step) => maskOf(step).filter(([, weight]) => weight !== 0));
  return frequencies.map((frequency) => {
    let gain = 1;
    for (const mask of masks) {
      let sum = 0;
      for (const [distance, weight] of mask) sum += weight * Math.cos(frequency * distance);
      gain *= sum;
    }
    return gain;
  });
}

/**
 * The power is that of a photograph along one axis, once the other axis is blurred: flat at scales
 * far above σ, and then falling as 1/f² (Field 1987).
 */
export function targetOf(sigma: number, frequencies: Spectrum): Target {
  const band = sigma * (frequencies[1]! - frequencies[0]!);
  return {
    power: frequencies.map((frequency) => band / (0.25 + (frequency * sigma) ** 2)),
    gaussian: frequencies.map((frequency) => gaussianGain(sigma, frequency)),
  };
}

/** For each coarse frequency, the sum of the squares of a spectrum at its aliases. */
export function aliasedPower(spectrum: Spectrum): Float64Array {
  const sums = new Float64Array(COARSE_FREQUENCIES);
  spectrum.forEach((gain, index) => sums[index % COARSE_FREQUENCIES]! += gain * gain);
  return sums;
}

/** A, B and C for a way down and a way up. */
export function errorTerms(down: Spectrum, up: Spectrum, { power, gaussian }: Target): ErrorTerms {
  const dealt = aliasedPower(up);
  return {
    a: power.map((p, index) => p * down[index]! ** 2 * dealt[index % COARSE_FREQUENCIES]!),
    b: power.map((p, index) => p * down[index]! * up[index]! * gaussian[index]!),
    c: power.map((p, index) => p * gaussian[index]! ** 2),
  };
}

/**
 * The symmetric weights, summing to 1, of least error. `angles` are the frequencies in radians a
 * texel of the level that the kernel reads.
 */
export function fitKernel({ a, b }: ErrorTerms, angles: Spectrum, length: number): number[] {
  // The middle weights, of which there are one or two, take what the others leave of 1.
  const middle = length % 2 ? 0 : 0.5;
  const count = Math.floor((length - 1) / 2);
  if (count === 0) return Array(length).fill(1 / length);
  const normal = range(count).map(() => new Float64Array(count));
  const wanted = new Float64Array(count);
  const basis = new Float64Array(count);
  angles.forEach((angle, index) => {
    const middleGain = Math.cos(middle * angle);
    for (let n = 0; n < count; n++) {
      basis[n] = 2 * (Math.cos((middle + n + 1) * angle) - middleGain);
      wanted[n]! += basis[n]! * (b[index]! - a[index]! * middleGain);
      for (let m = 0; m <= n; m++) normal[n]![m]! += a[index]! * basis[n]! * basis[m]!;
    }
  });
  const symmetric = range(count).map((n) =>
    range(count).map((m) => normal[Math.max(n, m)]![Math.min(n, m)]!)
  );
  const side = new CholeskyDecomposition(new Matrix(symmetric))
    .solve(Matrix.columnVector([...wanted])).to1DArray();
  const rest = side.reduce((left, weight) => left - 2 * weight, 1);
  return [...side.toReversed(), ...middle ? [rest / 2, rest / 2] : [rest], ...side];
}

/** The weights that bring a chain nearest to the Gaussian. */
export function fitWeights(chain: Chain, sigma: number): number[] {
  const { down, kernel, up } = stepsOf(chain);
  const frequencies = frequenciesAt(kernel.to);
  const terms = errorTerms(
    gainsOf(down, frequencies),
    gainsOf(up, frequencies),
    targetOf(sigma, frequencies),
  );
  return fitKernel(terms, frequencies.map((each) => each * kernel.from), chain.kernel.length);
}
