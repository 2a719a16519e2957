import assert from "node:assert/strict";
import { join } from "node:path";
import { readImage } from "../host/images/read.ts";
import { writeImage } from "../host/images/write.ts";
import { assertNear, tempFolder } from "../support/testing.ts";
import { decodeSrgb, encodeSrgb } from "./color.ts";
import { createImage, grey, type Image } from "./image.ts";
import { fitImage } from "./resize.ts";

const reds = (image: Image) => [...image.data].filter((_, i) => i % 4 === 0);

Deno.test("PFM keeps floats exactly, and PNG keeps 8-bit colour under alpha", async () => {
  using folder = tempFolder();
  const size = { width: 3, height: 2 };
  const floats = createImage(size, (x, y) => [x * 1e4, -y, 0.1, 1]);
  writeImage(join(folder.path, "a.pfm"), floats);
  assert.deepEqual(await readImage(join(folder.path, "a.pfm")), floats);
  const bytes = createImage(size, (x, y) => [0.2 * x / 255, 0.2 * y / 255, 0.2, 0.2]);
  writeImage(join(folder.path, "a.png"), bytes);
  assert.deepEqual(await readImage(join(folder.path, "a.png")), bytes);
});

Deno.test("a smaller image is mirror-tiled, and a larger one scaled to cover and cropped", () => {
  const ramp = (width: number, height: number) => createImage({ width, height }, (x) => grey(x));
  assert.deepEqual(reds(fitImage(ramp(3, 1), { width: 7, height: 1 })), [0, 1, 2, 2, 1, 0, 0]);
  assert.deepEqual(reds(fitImage(ramp(8, 2), { width: 2, height: 1 })), [2.5, 4.5]);
});

Deno.test("sRGB's middle grey is 21.4% of the light", () => {
  assertNear(decodeSrgb(0.5), 0.21404, 1e-5);
  assertNear(encodeSrgb(0.21404), 0.5, 1e-5);
});
