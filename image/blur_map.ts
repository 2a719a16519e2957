/**
 * Blur maps: a σ in pixels for each pixel, in rows from the top.
 *
 * @module
 */
import { InputError } from "../support/errors.ts";
import { type Size, sizeName } from "./image.ts";
import { readImage } from "./read.ts";

/** The largest σ of a map. */
export function largestSigma(blurMap: Float32Array): number {
  return blurMap.reduce((a, b) => Math.max(a, b), 0);
}

/** σ to 8 significant bits, and 0 below 1/16: the sizes at which shapes are drawn under a map. */
export function drawnSigma(sigma: number): number {
  if (sigma === 0) return 0;
  const unit = 2 ** (Math.floor(Math.log2(sigma)) - 7);
  const rounded = Math.round(sigma / unit) * unit;
  return rounded < 1 / 16 ? 0 : rounded;
}

/** The first channel of a file that must be of `size` and never negative. `what` names it. */
export async function readPlane(path: string, size: Size, what: string): Promise<Float32Array> {
  const { width, height, data } = await readImage(path);
  if (width !== size.width || height !== size.height) {
    throw new InputError(
      `The ${what} "${path}" is ${sizeName({ width, height })}, but the image is ` +
        `${sizeName(size)}. Make them the same size.`,
    );
  }
  const plane = new Float32Array(width * height)
    .map((_, at) => data[4 * at]! / (data[4 * at + 3] || 1));
  const bad = plane.findIndex((value) => !(value >= 0));
  if (bad < 0) return plane;
  throw new InputError(
    `The ${what} "${path}" holds ${plane[bad]} at (${bad % width}, ${Math.floor(bad / width)}). ` +
      "Every value must be a number of 0 or more.",
  );
}
