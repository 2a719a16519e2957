/**
 * What a chain gets wrong, from its gains alone. `down` is the gain of all that leads to the coarsest
 * level, the kernel included, and `up` that of the way back.
 *
 * @module
 */
import { standardDeviation, sum } from "simple-statistics";
import {
  aliasedPower,
  type ErrorTerms,
  frequenciesAt,
  type Spectrum,
} from "../../filters/cascade/solve.ts";
import { range } from "../../support/numbers.ts";

const MAX_PHASES = 12;
/** The coarse texels, each way, that an enlargement can read. */
const UP_REACH = 3;

/** The PSNR on the model's image of a kernel with these gains. */
export function decibels({ a, b, c }: ErrorTerms, kernel: Spectrum): number {
  const error = kernel.reduce(
    (total, gain, index) => total + (a[index]! * gain - 2 * b[index]!) * gain + c[index]!,
    0,
  );
  return -10 * Math.log10(Math.max(error, 1e-15));
}

/** The part of white noise that comes out at another frequency, over the part that does not. */
export function shimmer(down: Spectrum, up: Spectrum): number {
  const upPower = aliasedPower(up);
  const all = aliasedPower(down).reduce(
    (total, power, index) => total + power * upPower[index]!,
    0,
  );
  const unaliased = down.reduce((total, gain, index) => total + (gain * up[index]!) ** 2, 0);
  return Math.sqrt(Math.max(0, all / unaliased - 1));
}

/** Kraus's ε₀, as `inspect` gives it: how much a thin line's peak depends on where the line is. */
export function pulsing(down: Spectrum, up: Spectrum, scale: number, sigma: number): number {
  const frequencies = frequenciesAt(scale);
  const band = (frequencies[1]! - frequencies[0]!) / Math.PI;
  const responseAt = (gains: Spectrum, distance: number): number =>
    band *
    gains.reduce(
      (total, gain, index) => total + gain * Math.cos(frequencies[index]! * distance),
      0,
    );
  const phases = Math.min(scale, MAX_PHASES);
  const peaks = range(phases).map((phase) => {
    const pixel = Math.floor((phase + 0.5) * scale / phases) - (scale - 1) / 2;
    const distances = range(2 * UP_REACH + 1).map((texel) => pixel + (texel - UP_REACH) * scale);
    return scale * sum(distances.map((at) => responseAt(down, at) * responseAt(up, at)));
  });
  return sigma * standardDeviation(peaks);
}
