import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { type Size, sizeName } from "../../image/image.ts";
import { findShape, type Shape, shapeNamed, shapeOfMask } from "../../image/shapes.ts";
import { InputError } from "../../support/errors.ts";
import { readImage } from "./read.ts";

/**
 * The shape in a mask file. Its name, such as `logo.png#3fa2b1c9`, ends in a hash of the pixels, so
 * that results for an edited mask are never taken for those of the old one.
 */
export async function loadMask(path: string): Promise<Shape & { sigma: number }> {
  const image = await readImage(path);
  const hash = createHash("sha256").update(`${image.width}`).update(image.data).digest("hex");
  return { ...shapeOfMask(path, image), file: path, name: `${basename(path)}#${hash.slice(0, 8)}` };
}

/** The shape of that name, or else the one in that mask file. */
export async function loadShape(nameOrPath: string): Promise<Shape> {
  const isPath = !findShape(nameOrPath) && (/[./\\]/.test(nameOrPath) || existsSync(nameOrPath));
  return isPath ? await loadMask(nameOrPath) : shapeNamed(nameOrPath);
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
    .map((_, pixel) => data[4 * pixel]! / (data[4 * pixel + 3] || 1));
  const bad = plane.findIndex((value) => value < 0 || Number.isNaN(value));
  if (bad < 0) return plane;
  throw new InputError(
    `The ${what} "${path}" holds ${plane[bad]} at (${bad % width}, ${Math.floor(bad / width)}). ` +
      "Every value must be a number of 0 or more.",
  );
}
