import assert from "node:assert/strict";
import { join } from "node:path";
import sharp from "sharp";
import { createImage } from "../../image/image.ts";
import { tempFolder } from "../../support/testing.ts";
import { encodePng16 } from "./codecs/png16.ts";
import { readImage } from "./read.ts";
import { writeImage } from "./write.ts";

Deno.test("OpenEXR keeps every float and its alpha", async () => {
  using folder = tempFolder();
  const path = join(folder.path, "a.EXR");
  const image = createImage({ width: 3, height: 2 }, (x, y) => [x / 3, -1e30 * y, Infinity, x / 7]);
  writeImage(path, image);
  assert.deepEqual(await readImage(path), image);
});

Deno.test("16-bit PNG has straight alpha, rounded and clipped", async () => {
  const data = Float32Array.of(0.0625, 2, -1, 0.25, 0.5, 0.5, 0.5, 0);
  const levels = await sharp(encodePng16({ width: 2, height: 1, data }))
    .toColourspace("rgb16").raw({ depth: "ushort" }).toBuffer();
  assert.deepEqual(
    [...new Uint16Array(Uint8Array.from(levels).buffer)],
    [16384, 65535, 0, 16384, 0, 0, 0, 0],
  );
});
