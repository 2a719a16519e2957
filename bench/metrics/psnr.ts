import { toneMap } from "../../image/color.ts";
import { type Image, peakOf, sizeName } from "../../image/image.ts";
import type { Sigmas } from "../../image/sigma.ts";

/** What identical images score, so that JSON stays valid. */
const MAX_PSNR = 200;

/** How close an image is to its reference. */
export interface Scores {
  /** In dB, with a peak of 1. */
  psnr: number;
  maxError: number;
}

/** PSNR and maximum error. */
export function difference(actual: Image, expected: Image, { withAlpha }: Channels = {}): Scores {
  const colour = colourDifference(actual, expected);
  if (!withAlpha) return colour;
  const alpha = alphaDifference(actual, expected);
  return {
    psnr: Math.min(colour.psnr, alpha.psnr),
    maxError: Math.max(colour.maxError, alpha.maxError),
  };
}

function colourDifference(actual: Image, expected: Image): Scores {
  requireSameSize(actual, expected);
  let squares = 0;
  let maxError = 0;
  const { data: got } = actual;
  const { data: wanted } = expected;
  for (let i = 0; i < got.length; i += 4) {
    const red = Math.abs(got[i]! - wanted[i]!);
    const green = Math.abs(got[i + 1]! - wanted[i + 1]!);
    const blue = Math.abs(got[i + 2]! - wanted[i + 2]!);
    squares += red * red + green * green + blue * blue;
    // Math.max is slow, and is seldom needed. The test is written so that a NaN reaches it.
    const isWithin = red <= maxError && green <= maxError && blue <= maxError;
    if (!isWithin) maxError = Math.max(maxError, red, green, blue);
  }
  const meanSquare = squares / (3 * actual.width * actual.height);
  return { psnr: psnrOf(meanSquare), maxError };
}

/** Resizing an opaque image in float32 moves alpha by less than this. A 16-bit level is more. */
const ALPHA_NOISE = 1e-5;

/** Whether an image's alpha differs from pixel to pixel, so that a blur must change it. */
export function alphaVaries({ data }: Image): boolean {
  for (let i = 7; i < data.length; i += 4) {
    if (Math.abs(data[i]! - data[3]!) > ALPHA_NOISE) return true;
  }
  return false;
}

/** The PSNR of alpha alone, in dB, with a peak of 1. */
export function alphaPsnr(actual: Image, expected: Image): number {
  return alphaDifference(actual, expected).psnr;
}

function alphaDifference(actual: Image, expected: Image): Scores {
  requireSameSize(actual, expected);
  let squares = 0;
  let maxError = 0;
  for (let i = 3; i < actual.data.length; i += 4) {
    const error = actual.data[i]! - expected.data[i]!;
    squares += error * error;
    maxError = Math.max(maxError, Math.abs(error));
  }
  return { psnr: psnrOf(squares / (actual.width * actual.height)), maxError };
}

/** Which channels a score covers. */
export interface Channels {
  /** Scores alpha too, apart from colour, and gives the worse of the two. */
  withAlpha?: boolean;
}

/** An HDR image as it is scored. */
export function toneMapped(image: Image): Image {
  return { ...image, data: image.data.map((value, i) => isAlpha(i) ? value : toneMap(value)) };
}

/** How the results of blurring `input` are seen when scored: tone-mapped if it is HDR. */
export function viewFor(input: Image): (image: Image) => Image {
  return peakOf(input) > 1 ? toneMapped : (image) => image;
}

/** Within this many σ of an edge, the border shows. Beyond, it has 3 parts in 100,000 of the light. */
const BORDER_REACH = 4;

/** PSNR away from the edges, where the border plays no part. A small image has no such pixels. */
export function interiorPsnr(
  actual: Image,
  expected: Image,
  { sigma, sigmaY = sigma }: Sigmas,
  { withAlpha }: Channels = {},
): number | undefined {
  const left = Math.ceil(BORDER_REACH * sigma);
  const top = Math.ceil(BORDER_REACH * sigmaY);
  const width = actual.width - 2 * left;
  const height = actual.height - 2 * top;
  if (width < 1 || height < 1) return undefined;
  let colourSquares = 0;
  let alphaSquares = 0;
  const { data: got } = actual;
  const { data: wanted } = expected;
  for (let y = top; y < top + height; y++) {
    const start = 4 * (y * actual.width + left);
    for (let i = start; i < start + 4 * width; i += 4) {
      const red = got[i]! - wanted[i]!;
      const green = got[i + 1]! - wanted[i + 1]!;
      const blue = got[i + 2]! - wanted[i + 2]!;
      colourSquares += red * red + green * green + blue * blue;
      if (withAlpha) alphaSquares += (got[i + 3]! - wanted[i + 3]!) ** 2;
    }
  }
  return psnrOf(Math.max(colourSquares / 3, alphaSquares) / (width * height));
}

function requireSameSize(actual: Image, expected: Image): void {
  if (actual.width !== expected.width || actual.height !== expected.height) {
    throw new Error(`cannot compare a ${sizeName(actual)} image with a ${sizeName(expected)} one`);
  }
}

function psnrOf(meanSquareError: number): number {
  return Math.min(MAX_PSNR, -10 * Math.log10(meanSquareError));
}

/** Whether an index into RGBA data is that of an alpha value. */
function isAlpha(index: number): boolean {
  return (index & 3) === 3;
}
