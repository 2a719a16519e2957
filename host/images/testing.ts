/**
 * What the tests of image files share.
 *
 * @module
 */
import assert from "node:assert/strict";
import { join } from "node:path";
import { createImage, type Image, type Size } from "../../image/image.ts";
import { assertNear, tempFolder } from "../../support/testing.ts";
import { readImage } from "./read.ts";

/** The picture in most of `testdata/`: ramps and edges over a flat corner, all exact as halves. */
export const CARD: Image = createImage(
  { width: 19, height: 35 },
  (x, y) =>
    x < 8 && y < 8
      ? [0.5, 0.25, 0.125, 1]
      : [1 + x / 16, 0.5 + y / 128, (x + 2 * y) % 11 < 5 ? 0.375 : 0.5, 1 - (x + y) / 128],
);

/** A file in `testdata/`. */
export function sample(name: string): Uint8Array {
  return Deno.readFileSync(new URL(`testdata/${name}`, import.meta.url));
}

/** Reads bytes as a file, always under a misleading name, since only the content may count. */
export async function read(bytes: Uint8Array, size?: Size): Promise<Image> {
  using folder = tempFolder();
  const path = join(folder.path, "снимок 1.GIF");
  Deno.writeFileSync(path, bytes);
  return await readImage(path, size);
}

/** Asserts a file's premultiplied RGBA values. */
export async function assertReads(
  bytes: Uint8Array,
  expected: Image["data"] | number[],
  tolerance = 1e-7,
  what = "",
): Promise<void> {
  const { data } = await read(bytes);
  assert.equal(data.length, expected.length, what);
  expected.forEach((value, at) => assertNear(data[at]!, value, tolerance, `${what} at ${at}`));
}

/** Text and bytes, one after another. */
export function joined(...parts: (string | ArrayLike<number>)[]): Uint8Array {
  return Uint8Array.from(
    parts.flatMap((part) =>
      Array.from(typeof part === "string" ? new TextEncoder().encode(part) : part)
    ),
  );
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer);
}

/** RGB levels as opaque RGBA values. */
export function opaque(levels: readonly number[], white: number): number[] {
  return levels.flatMap((level, at) => at % 3 === 2 ? [level / white, 1] : level / white);
}
