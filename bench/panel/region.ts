/**
 * The inside and the outside of a panel's region.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import { intersection } from "../../gpu/drawn_area.ts";
import { OUTPUT, type Plan, type Rect, textureOf } from "../../gpu/plan.ts";
import { FORMAT_FACTS, type TextureFormat } from "../../image/formats.ts";
import { crop, type Image, peakOf, type Size, sizeName } from "../../image/image.ts";
import { UnsupportedError } from "../../support/errors.ts";

/** The part of a frame that a filter's region covers, if it has one. Throws if that is nothing. */
export function regionIn(filter: Filter, { width, height }: Size): Rect | undefined {
  const frame = { x: 0, y: 0, width, height };
  const declared = filter.region?.({ width, height });
  if (!declared) return undefined;
  const region = intersection(declared, frame);
  if (region.width > 0 && region.height > 0) return region;
  throw new UnsupportedError(
    `its region has no pixel in a ${sizeName(frame)} image: use a larger one`,
  );
}

/** The part of an image in a region, or all of it where there is none. */
export function cropTo(image: Image, region?: Rect): Image {
  return region ? crop(image, region, region.x, region.y) : image;
}

/** An image that is `inside` within a region, and `outside` elsewhere. */
export function composite(inside: Image, outside: Image, region: Rect): Image {
  const data = Float64Array.from(outside.data);
  for (let y = region.y; y < region.y + region.height; y++) {
    const start = 4 * (y * inside.width + region.x);
    data.set(inside.data.subarray(start, start + 4 * region.width), start);
  }
  return { width: inside.width, height: inside.height, data };
}

/**
 * The largest change to a value outside a region, and its pixel. At or beside a value above 1 it is
 * a share of that value, of which a bilinear copy lets a little through.
 */
export function changeOutside(
  output: Image,
  input: Image,
  region: Rect,
): { change: number; x: number; y: number } {
  let largest = { change: 0, x: 0, y: 0 };
  for (let y = 0; y < input.height; y++) {
    const crossesRegion = y >= region.y && y < region.y + region.height;
    for (let x = 0; x < input.width; x++) {
      if (crossesRegion && x >= region.x && x < region.x + region.width) continue;
      const start = 4 * (y * input.width + x);
      for (let i = start; i < start + 4; i++) {
        const absolute = Math.abs(output.data[i]! - input.data[i]!);
        if (absolute <= largest.change) continue;
        const change = absolute / Math.max(1, peakAround(input, x, y));
        if (change > largest.change) largest = { change, x, y };
      }
    }
  }
  return largest;
}

function peakAround(image: Image, x: number, y: number): number {
  const around = { x: x - 1, y: y - 1, width: 3, height: 3 };
  return peakOf(cropTo(image, intersection(around, { ...image, x: 0, y: 0 })));
}

/** The most that copying a value through a plan's textures may change it: a step of the coarsest. */
export function roundingAllowance(plan: Plan): number {
  const names = [OUTPUT, ...Object.keys(plan.textures ?? {})];
  return Math.max(...names.map((name) => stepOf(textureOf(plan, name).format)));
}

/** The gap between a format's values near 1, but no less than one 8-bit level, with a little to spare. */
function stepOf(format: TextureFormat): number {
  const { mantissaBits = [Infinity], isSrgb } = FORMAT_FACTS[format];
  // An sRGB level near white is 2.3 times a linear one.
  const level = (isSrgb ? 2.3 : 1) / 255;
  return 1.01 * Math.max(level, 2 ** -Math.min(...mantissaBits));
}
