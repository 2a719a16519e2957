/**
 * What the pictures of a card share: blurring dots of light on black, and showing the result.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import { prepare } from "../../gpu/executor.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { encodeSrgb } from "../../image/color.ts";
import { FORMAT_FACTS } from "../../image/formats.ts";
import { createImage, type Image, type Size } from "../../image/image.ts";
import type { Shape } from "../../image/shapes.ts";
import { UnsupportedError } from "../../support/errors.ts";
import type { BenchContext } from "../context.ts";
import type { Settings } from "../results/case.ts";
import { planCase, renderFinite } from "../run/blur.ts";

/** Whose card is being drawn. */
export interface CardSubject {
  context: BenchContext;
  filter: Filter;
  blur: Settings<"blur">;
  shape?: Shape;
}

/** A pixel of a canvas. */
export type Point = readonly [x: number, y: number];

/** A black canvas with some pixels lit. */
export interface Canvas extends Size {
  lit: Point[];
  /** The longest that blurring it may be predicted to take. */
  maxMs: number;
}

const MAX_CANVAS_PIXELS = 2 ** 20;
/** Keeps a blurred pixel well above float16's subnormals, and the pixel itself below overflow. */
const MAX_BRIGHTNESS = 2 ** 14;
/** A picture reaches this many σ from its middle. */
const REACH = 3;
/** White in a picture, as a multiple of the Gaussian's peak, so that a higher peak still shows. */
const WHITE = 1.25;

/** The red channel of a canvas after the filter, as if each lit pixel had the value 1. */
export async function blurCanvas(
  { context, filter, blur, shape }: CardSubject,
  { width, height, lit, maxMs }: Canvas,
): Promise<(x: number, y: number) => number> {
  if (width * height > MAX_CANVAS_PIXELS) throw new UnsupportedError("too large at this σ");
  const plan = planCase(context.gpu, filter, { width, height, ...blur }, shape);
  const predictedMs = await context.predictMs(plan);
  if (predictedMs !== undefined && predictedMs > maxMs) {
    throw new UnsupportedError("too slow on this adapter");
  }
  const { format, sigma } = blur;
  const ceiling = Math.min(FORMAT_FACTS[format].max, MAX_BRIGHTNESS, plan.maxValue ?? Infinity);
  // About enough for a peak of 1, and a power of two so that every format holds it exactly.
  const brightness = 2 ** Math.floor(Math.log2(Math.min(ceiling, 1 + 2 * Math.PI * sigma ** 2)));
  const image = createImage({ width, height });
  for (let i = 3; i < image.data.length; i += 4) image.data[i] = 1;
  for (const [x, y] of lit) {
    image.data.set([brightness, brightness, brightness], 4 * (y * width + x));
  }
  using workspace = await Workspace.open(context.gpu, { image, format });
  const { data } = await renderFinite(await prepare(workspace, plan));
  return (x, y) => data[4 * (y * width + x)]! / brightness;
}

/**
 * The first coordinate from `least` on that lies a third of the way into a texel at every level of
 * a pyramid for this σ. A texel's corner would show such filters at their worst.
 */
export function typicalPlace(least: number, sigma: number): number {
  const texel = 2 ** Math.max(0, Math.ceil(Math.log2(2 * sigma)));
  const phase = Math.floor(texel / 3);
  return phase + texel * Math.ceil((least - phase) / texel);
}

/**
 * Squares about each centre, side by side, in sRGB. `peak` is what the Gaussian would reach, and
 * `maxRadius` the most pixels that a square has on each side of its middle one.
 */
export function filmStrip(
  valueAt: (x: number, y: number) => number,
  centres: Point[],
  { sigma, peak, maxRadius }: { sigma: number; peak: number; maxRadius: number },
): Image {
  const stride = Math.max(1, Math.ceil(REACH * sigma / maxRadius));
  const radius = Math.ceil(REACH * sigma / stride);
  const side = 2 * radius + 1;
  const strip = createImage({ width: side * centres.length, height: side });
  let to = 0;
  for (let dy = -radius; dy <= radius; dy++) {
    for (const [x, y] of centres) {
      for (let dx = -radius; dx <= radius; dx++, to += 4) {
        const value = valueAt(x + stride * dx, y + stride * dy) / (WHITE * peak);
        strip.data.fill(encodeSrgb(value), to, to + 3);
        strip.data[to + 3] = 1;
      }
    }
  }
  return strip;
}
