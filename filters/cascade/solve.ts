/**
 * Fits the coarse kernel to the whole chain, by least squares and with no image.
 *
 * Each coarse frequency stands for several fine ones, its aliases. Shrinking folds them together
 * with gains D, the kernel scales their sum by K, and enlarging deals it back out to all of them
 * with gains U. On an image of power P, the squared error from the Gaussian G is A K² − 2 B K + C:
 *
 *     A = (Σ P D²)(Σ U²)    B = Σ P D U G    C = Σ P G²
 *
 * So the fit undoes the resampling blur only as far as it can without raising the aliases.
 *
 * @module
 */
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { range } from "../../support/numbers.ts";
import { gaussianGain, tapGains } from "../taps/match.ts";
import { coarsest, type PlacedStep } from "./chain.ts";

/** Coarse frequencies, in radians a texel. There are more than any kernel has weights. */
export const COARSE: number[] = range(40).map((index) => Math.PI * (index + 0.5) / 40);
const MAX_ALIASES = 48;

/** A value at each alias of each coarse frequency. */
export type Spectrum = Float64Array;

/** The coefficients of the error at each coarse frequency. */
export interface ErrorTerms {
  a: Float64Array;
  b: Float64Array;
  c: Float64Array;
}

/** What is wanted at one σ and scale. */
export interface Target {
  power: Spectrum;
  gaussian: Spectrum;
}

/** In radians a pixel: every coarse frequency's lowest alias, then every one's next, and so on. */
function aliases(scale: number): number[] {
  return range(Math.min(scale, MAX_ALIASES)).flatMap((fold) =>
    COARSE.map((angle) => (Math.PI * fold + (fold % 2 ? Math.PI - angle : angle)) / scale)
  );
}

/** The gain of the way down or the way up. */
export function gainsOf(steps: readonly PlacedStep[]): Spectrum {
  const frequencies = aliases(coarsest(steps));
  const gains = new Float64Array(frequencies.length).fill(1);
  for (const { row, from, to } of steps) {
    const sum = new Float64Array(frequencies.length);
    for (const [offset, weight] of row) {
      tapGains(offset, from, to, frequencies).real.forEach((gain, alias) =>
        sum[alias]! += weight * gain
      );
    }
    sum.forEach((gain, alias) => gains[alias]! *= gain);
  }
  return gains;
}

/**
 * The power is that of a photograph along one axis, once the other axis is blurred: flat at scales
 * far above σ, and then falling as f^−2.5.
 */
export function targetOf(sigma: number, scale: number): Target {
  const frequencies = Float64Array.from(aliases(scale));
  const band = sigma * Math.PI / (scale * COARSE.length);
  return {
    power: frequencies.map((frequency) => band * (0.25 + (frequency * sigma) ** 2) ** -1.25),
    gaussian: frequencies.map((frequency) => gaussianGain(sigma, frequency)),
  };
}

/** A, B and C for a way down and a way up. */
export function errorTerms(down: Spectrum, up: Spectrum, { power, gaussian }: Target): ErrorTerms {
  const count = COARSE.length;
  const a = new Float64Array(count);
  const b = new Float64Array(count);
  const c = new Float64Array(count);
  for (let coarse = 0; coarse < count; coarse++) {
    let folded = 0;
    let dealt = 0;
    for (let alias = coarse; alias < down.length; alias += count) {
      folded += power[alias]! * down[alias]! ** 2;
      dealt += up[alias]! ** 2;
      b[coarse]! += power[alias]! * down[alias]! * up[alias]! * gaussian[alias]!;
      c[coarse]! += power[alias]! * gaussian[alias]! ** 2;
    }
    a[coarse] = folded * dealt;
  }
  return { a, b, c };
}

/** The symmetric weights from −radius to radius, summing to 1, of least error. */
export function fitKernel({ a, b }: ErrorTerms, radius: number): number[] {
  // K = 1 + Σ wₙ (2 cos nω − 2), which keeps the sum at 1 whatever the weights are.
  const basis = new Matrix(
    range(radius).map((n) => COARSE.map((angle) => 2 * Math.cos((n + 1) * angle) - 2)),
  );
  const normal = basis.clone().mulRowVector([...a]).mmul(basis.transpose());
  const wanted = basis.mmul(Matrix.columnVector([...b.map((value, coarse) => value - a[coarse]!)]));
  // Rounding leaves the normal matrix a little lopsided, which Cholesky refuses.
  const symmetric = normal.add(normal.transpose()).div(2);
  const side = new CholeskyDecomposition(symmetric).solve(wanted).to1DArray();
  const middle = side.reduce((rest, weight) => rest - 2 * weight, 1);
  return [...side.toReversed(), middle, ...side];
}
