/**
 * Pixels that are each one integer, with a bit field for each channel, as in BMP and TGA.
 *
 * @module
 */
import type { Size } from "../../../image/image.ts";
import type { Samples } from "../../../image/samples.ts";
import { damaged } from "./decoder.ts";

/** The bits of each channel, in the order of {@linkcode Samples}. */
export type Masks = readonly number[];

export const RGB_555: Masks = [0x7c00, 0x3e0, 0x1f];
export const RGB_888: Masks = [0xff0000, 0xff00, 0xff];
export const RGBA_8888: Masks = [...RGB_888, 0xff000000];

/** Splits pixels, in rows from the top, into their channels. A full field is 1. */
export function unpackPixels(pixels: Uint32Array, size: Size, masks: Masks): Samples {
  const fields = masks.map((mask) => {
    const lowestBit = mask & -mask;
    const shift = 31 - Math.clz32(lowestBit);
    const full = mask >>> shift;
    if (full & (full + 1)) throw damaged("a channel's bits are not side by side");
    return { shift, full };
  });
  const channels = fields.length;
  const white = fields.every(({ full }) => full === 255) ? 255 : 1;
  const count = channels * pixels.length;
  const data = white === 255 ? new Uint8Array(count) : new Float32Array(count);
  fields.forEach(({ shift, full }, channel) => {
    const scale = full === 0 ? 0 : white / full;
    for (let index = 0; index < pixels.length; index++) {
      data[channels * index + channel] = scale * ((pixels[index]! >>> shift & full) >>> 0);
    }
  });
  return { width: size.width, height: size.height, channels, data, white };
}

/** Replaces each index by its colour. The palette's entries are numbered from `first`. */
export function applyPalette(pixels: Uint32Array, palette: readonly number[], first = 0): void {
  for (let index = 0; index < pixels.length; index++) {
    const color = palette[pixels[index]! - first];
    if (color === undefined) throw damaged("a pixel's colour is not in the palette");
    pixels[index] = color;
  }
}

/** For 32-bit pixels whose header names no alpha: writers fill the top byte with alpha or with 0. */
export function undeclaredMasks(pixels: Uint32Array): Masks {
  return pixels.some((pixel) => pixel > 0xffffff) ? RGBA_8888 : RGB_888;
}

/** Reverses the pixels of each row. */
export function mirrorRows(pixels: Uint32Array, width: number): void {
  for (let index = 0; index < pixels.length; index += width) {
    pixels.subarray(index, index + width).reverse();
  }
}

/** Reverses the order of the rows. */
export function flipRows(pixels: Uint32Array, width: number): void {
  mirrorRows(pixels.reverse(), width);
}
