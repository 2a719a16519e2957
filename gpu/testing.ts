/** What GPU tests share. Without an adapter they fail; they are never skipped. */
import assert from "node:assert/strict";
import { DENO } from "../host/platform.ts";
import { createImage, type Image, type Size } from "../image/image.ts";
import { seededRandom } from "../support/random.ts";
import { Gpu } from "./device.ts";

/** The device that tests share. */
export const gpu: Gpu = await Gpu.open(DENO);

/** Hardware keeps 8 bits of a bilinear weight; a software adapter keeps them all. */
export const TAP_TOLERANCE: number = gpu.capabilities.software ? 1e-4 : 1e-2;

/** Seeded noise in all four channels. */
export function noise(size: Size, seed = 1): Image {
  const random = seededRandom(seed);
  return createImage(size, () => [random(), random(), random(), random()]);
}

/** Asserts that no channel of any pixel differs by more than `tolerance`. */
export function assertSame(actual: Image, expected: Image, tolerance: number, what = ""): void {
  assert.deepEqual([actual.width, actual.height], [expected.width, expected.height]);
  const at = actual.data.findIndex((value, i) =>
    !(Math.abs(value - expected.data[i]!) <= tolerance)
  );
  const [x, y] = [(at >> 2) % actual.width, Math.floor((at >> 2) / actual.width)];
  assert.ok(at < 0, `${what}: ${actual.data[at]} at (${x}, ${y}), not ${expected.data[at]}`);
}
