/**
 * The blurs of an image's two parts must add up to its own, and a brighter image's must scale.
 *
 * @module
 */
import { mapColor } from "../../../image/color.ts";
import { type Image, peakOf, type Size } from "../../../image/image.ts";
import { masked, photograph } from "../probes/images.ts";
import { type Allowance, allowanceFor } from "../probes/rounding.ts";
import type { Specimen } from "./specimen.ts";

/** A bright image whose blur stays below this was clipped at white. */
const CLIPPED_PEAK = 1.03;

/** Three opaque images that are alike if a filter is linear. */
export interface Linearity {
  /** The blur of a photograph. */
  whole: Image;
  /** The sum of the blurs of its two parts. */
  summed: Image;
  /** The blur of a brighter copy, dimmed again. Absent if the filter clips at white. */
  dimmed?: Image;
  /** What rounding can do to them. */
  allowance: Allowance;
}

/** How linearity is probed. */
export interface LinearityOptions {
  /** How many times brighter the bright copy is. */
  exposure: number;
  /** The photograph's size, if not its usual one. */
  size?: Size;
  /** Alpha plays no part, and what the filter adds to black, such as dither, is taken away. */
  isLenient?: boolean;
}

/** Blurs a photograph whole, in two parts, and brighter. */
export async function measureLinearity(
  { render, isSoftware }: Specimen,
  { exposure, size, isLenient }: LinearityOptions,
): Promise<Linearity> {
  const blurred = async (image: Image): Promise<Image> =>
    (await render(isLenient ? opaque(image) : image)).image;
  const image = await photograph(size);
  const whole = await render(image);
  const part = masked(image);
  const rest = combine(image, part, (all, some) => all - some);
  let summed = combine(await blurred(part), await blurred(rest), (a, b) => a + b);
  if (isLenient) {
    const black = await blurred(mapColor(image, () => 0));
    summed = combine(summed, black, (sum, added) => sum - added);
  }

  const scale = Math.min(exposure, whole.plan.maxValue ?? Infinity);
  const bright = await blurred(mapColor(opaque(image), (value) => scale * Math.min(1, value)));
  const clipsAtWhite = peakOf(bright) <= CLIPPED_PEAK;
  const { relative, absolute } = allowanceFor(whole, { isSoftware });
  return {
    whole: opaque(whole.image),
    summed: opaque(summed),
    dimmed: clipsAtWhite ? undefined : mapColor(opaque(bright), (value) => value / scale),
    // Three images were rounded, and their inputs too.
    allowance: { relative: 2 * relative, absolute: 2 * absolute },
  };
}

function combine(a: Image, b: Image, mix: (a: number, b: number) => number): Image {
  return { ...a, data: a.data.map((value, index) => mix(value, b.data[index]!)) };
}

function opaque(image: Image): Image {
  return { ...image, data: image.data.map((value, index) => index % 4 === 3 ? 1 : value) };
}
