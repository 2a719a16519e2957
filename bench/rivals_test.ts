import assert from "node:assert/strict";
import { findFilter } from "../filters/catalogue.ts";
import { splineOf } from "../filters/spreading/spline.ts";
import { blur, planOf } from "../filters/testing.ts";
import { assertSame, gpu } from "../gpu/testing.ts";
import { imageSource } from "../host/images/sources.ts";
import { BORDERS } from "../image/border.ts";
import { shapeNamed } from "../image/shapes.ts";
import { assertNear } from "../support/testing.ts";
import { measureWidth } from "./calibration/width.ts";
import { difference } from "./metrics/psnr.ts";
import { gaussianReference } from "./reference/gaussian.ts";
import { shapeReference } from "./reference/shape.ts";
import { blurOn } from "./run/blur.ts";

/** Filters that have no figure in a paper, against the exact reference. */

const image = await imageSource("chelsea").load({ width: 131, height: 87 });
const FLOORS_DB = {
  recursive: 75,
  fft: 85,
  box3: 46,
  "spread-spline": 58,
  "tensor-skip": 62,
  "pyramid-blend": 37,
  "gather-mipmap": 28,
};

for (const [id, floor] of Object.entries(FLOORS_DB)) {
  Deno.test(`${id} reaches ${floor} dB at every size of blur, with each border that it has`, async () => {
    const filter = findFilter(id);
    for (const border of filter.borders ?? BORDERS) {
      for (const sigma of border === "mirror" ? [0.7, 4, 17.5, 64] : [17.5]) {
        const settings = { sigma, format: "rgba32float", border } as const;
        const { psnr } = difference(
          await blurOn(gpu, filter, { image }, settings),
          gaussianReference(image, settings),
        );
        assert.ok(psnr >= floor, `${border}, σ ${sigma}: ${psnr} dB`);
      }
    }
  });
}

Deno.test("fft draws a lopsided shape exactly, the right way round", async () => {
  const shape = shapeNamed("heart");
  for (const border of BORDERS) {
    assertSame(
      await blur("fft", image, { sigma: 6, shape, border }),
      shapeReference(image, shape.kernel(6), border),
      1e-5,
    );
  }
});

Deno.test("box3 is near the width that it is asked for, and a wide one is the continuous spline", async () => {
  for (const sigma of [1.3, 3.3, 20.5]) {
    const width = await measureWidth(gpu, (size) => planOf("box3", size, { sigma }), sigma);
    assertNear(width, sigma, 0.05 * sigma);
    if (sigma > 16) assertNear(width, splineOf(3).stretch * sigma, 0.004 * sigma);
  }
});

Deno.test("pyramid-blend is ⅝ of one whole pyramid and ⅜ of another", async () => {
  for (const levels of [0.5, 3, 3.4]) {
    const box = await blur("pyramid-box4", image, { levels });
    const quad = await blur("pyramid-quad", image, { levels });
    const data = Float32Array.from(box.data, (value, at) => (5 * value + 3 * quad.data[at]!) / 8);
    assertSame(await blur("pyramid-blend", image, { levels }), { ...image, data }, 1e-5);
  }
});
