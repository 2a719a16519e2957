/**
 * The inside and the outside of a panel's region.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import { intersection } from "../../gpu/drawn_area.ts";
import type { Rect } from "../../gpu/plan.ts";
import { crop, type Image, type Size, sizeName } from "../../image/image.ts";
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

/** The largest change to a value outside a region, and its pixel. Above 1, it is a share of the value. */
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
        const before = input.data[i]!;
        const change = Math.abs(output.data[i]! - before) / Math.max(1, Math.abs(before));
        if (change > largest.change) largest = { change, x, y };
      }
    }
  }
  return largest;
}
