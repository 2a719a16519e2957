/**
 * A tint: what is done to each value after the blur, as in frosted glass. A layer of colour `c` at
 * opacity `a` has the gain 1 − a and the offset a × c.
 *
 * @module
 */
import type { Image } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import type { Grid } from "./sampled_blur.ts";

/** A blurred value becomes `gain × value + offset`. */
export interface Tint {
  gain: number;
  offset: number;
}

/** The tint that changes nothing. */
export const NO_TINT: Tint = { gain: 1, offset: 0 };
/** Under a lower gain too little of the image is left to call it a blur. */
export const MIN_GAIN = 0.04;
/** A tint moves some value by more than this. Less is the bias of rounding to 8 bits. */
const MIN_CHANGE = 1.5 / 255;
/** A tint divides the squared error by this. A kernel that is not quite Gaussian gains less. */
const MIN_IMPROVEMENT = 2;
/** Values with less variance than this cannot tell a gain from an offset. */
const FLAT_VARIANCE = 1e-7;

/** The mean of some values. */
export function mean(values: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i]!;
  return sum / values.length;
}

/** The mean of some values' squares. */
export function meanSquare(values: readonly number[]): number {
  return meanProduct(values, values, 0, 0);
}

/** The mean square of some values' distances from their mean. */
export function varianceOf(values: readonly number[]): number {
  const middle = mean(values);
  return meanProduct(values, values, middle, middle);
}

/** The mean product of two lists' values, each measured from its own origin. */
function meanProduct(
  a: readonly number[],
  b: readonly number[],
  originA: number,
  originB: number,
): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i]! - originA) * (b[i]! - originB);
  return sum / a.length;
}

/** The least-squares tint from `plain` to `observed`. Where `plain` is flat, its gain is `flatGain`. */
export function fitTint(
  plain: readonly number[],
  observed: readonly number[],
  { minGain = MIN_GAIN, flatGain = 1 } = {},
): Tint {
  const plainMean = mean(plain);
  const observedMean = mean(observed);
  const variance = varianceOf(plain);
  const covariance = meanProduct(plain, observed, plainMean, observedMean);
  const gain = variance < FLAT_VARIANCE ? flatGain : Math.max(minGain, covariance / variance);
  return { gain, offset: observedMean - gain * plainMean };
}

/** Some values under a tint. */
export function tinted(values: readonly number[], { gain, offset }: Tint): number[] {
  return values.map((value) => gain * value + offset);
}

/** Each of `model`, less its counterpart in `observed`. */
export function residualsOf(model: readonly number[], observed: readonly number[]): number[] {
  return model.map((value, i) => value - observed[i]!);
}

/** Whether a tint is real, from the residuals without it and with it. */
export function tintShows(without: readonly number[], withTint: readonly number[]): boolean {
  return without.some((residual, i) => Math.abs(residual - withTint[i]!) > MIN_CHANGE) &&
    meanSquare(without) > MIN_IMPROVEMENT * meanSquare(withTint);
}

/**
 * The tints of red, green, blue and alpha that take `plain` to `observed` on a grid, or undefined
 * if none shows. The blur was found from the channel `lead`, which `leadIsTinted` speaks of.
 */
export function channelTints(
  plain: Image,
  observed: Image,
  { grid, lead, leadIsTinted }: { grid: Grid; lead: number; leadIsTinted: boolean },
): Tint[] | undefined {
  const samples = ({ width, data }: Image, channel: number): number[] =>
    grid.columns.flatMap((x) => grid.rows.map((y) => data[4 * (y * width + x) + channel]!));
  const flatGain = leadIsTinted ? fitTint(samples(plain, lead), samples(observed, lead)).gain : 1;
  const channels = range(4).map((channel) => {
    const from = samples(plain, channel);
    const to = samples(observed, channel);
    const tint = fitTint(from, to, { minGain: 0, flatGain });
    const shows = tintShows(residualsOf(from, to), residualsOf(tinted(from, tint), to));
    return { tint, shows };
  });
  const colours = channels.slice(0, 3);
  const alpha = channels[3]!;
  const isColourTinted = (leadIsTinted && lead < 3) || colours.some(({ shows }) => shows);
  // Alpha that was thrown away is a fault, and no tint.
  const isAlphaTinted = leadIsTinted && alpha.shows && alpha.tint.gain >= MIN_GAIN;
  if (!isColourTinted && !isAlphaTinted) return undefined;
  return [
    ...colours.map(({ tint }) => isColourTinted ? tint : NO_TINT),
    isAlphaTinted ? alpha.tint : NO_TINT,
  ];
}

/** An image under a tint for each of its four channels. */
export function tintedImage(image: Image, tints: readonly Tint[]): Image {
  const data = image.data.slice();
  for (const [channel, { gain, offset }] of tints.entries()) {
    for (let i = channel; i < data.length; i += 4) data[i] = gain * data[i]! + offset;
  }
  return { ...image, data };
}
