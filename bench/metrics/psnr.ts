import { toneMap } from "../../image/color.ts";
import { type Image, peakOf, sizeName } from "../../image/image.ts";

/** What identical images score, so that JSON stays valid. */
const MAX_PSNR = 200;

/** How close an image is to its reference, over R, G and B. */
export interface Scores {
  /** In dB, with a peak of 1. */
  psnr: number;
  maxError: number;
}

/** PSNR and maximum error. */
export function difference(actual: Image, expected: Image): Scores {
  if (actual.width !== expected.width || actual.height !== expected.height) {
    throw new Error(`cannot compare a ${sizeName(actual)} image with a ${sizeName(expected)} one`);
  }
  let squares = 0, maxError = 0;
  for (let i = 0; i < actual.data.length; i++) {
    if ((i & 3) === 3) continue;
    const error = actual.data[i]! - expected.data[i]!;
    squares += error * error;
    maxError = Math.max(maxError, Math.abs(error));
  }
  const meanSquare = squares / (3 * actual.width * actual.height);
  return { psnr: Math.min(MAX_PSNR, -10 * Math.log10(meanSquare)), maxError };
}

/** An HDR image as it is scored. */
export function toneMapped(image: Image): Image {
  return { ...image, data: image.data.map((value, i) => (i & 3) === 3 ? value : toneMap(value)) };
}

/** How the results of blurring `input` are seen when scored: tone-mapped if it is HDR. */
export function viewFor(input: Image): (image: Image) => Image {
  return peakOf(input) > 1 ? toneMapped : (image) => image;
}
