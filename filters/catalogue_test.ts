import assert from "node:assert/strict";
import { assertSame, evaluateTaps, noise, TAP_TOLERANCE } from "../gpu/testing.ts";
import { createImage, grey, type Image } from "../image/image.ts";
import { fitImage } from "../image/resize.ts";
import { assertNear } from "../support/testing.ts";
import { CATALOGUE, findFilter, selectFilters } from "./catalogue.ts";
import { PRODUCTION } from "./production/model.ts";
import { blur, planOf } from "./testing.ts";

const odd = { width: 37, height: 21 };
/** Models keep their originals' faults, and have tests of their own. */
const OURS = CATALOGUE.filter(({ family }) => family !== PRODUCTION);
const tapFilters = OURS.filter(({ id }) =>
  planOf(id, odd, { sigma: 5 }).passes.every(({ kind }) => kind === "taps")
);

for (const { id } of OURS) {
  Deno.test(`${id} keeps a constant image constant, from 1×1 and from σ 0.5 to 256`, async () => {
    for (const [width, height, sigma] of [[1, 1, 0.5], [37, 21, 5], [1, 6, 5], [3, 2, 256]]) {
      const image = createImage({ width: width!, height: height! }, () => [0.2, 0.4, 0.6, 0.8]);
      assertSame(await blur(id, image, { sigma }), image, 2e-4, `σ ${sigma}`);
    }
  });

  Deno.test(`${id} does not shift a ramp of odd size`, async () => {
    const size = { width: 131, height: 117 };
    const output = await blur(id, createImage(size, (x, y) => [x, y, 0, 1]), { sigma: 5 });
    // A blur leaves a ramp as it is, so away from the border any offset is a shift in pixels.
    const shift = [0, 0];
    const side = 48;
    for (let y = 32; y < 32 + side; y++) {
      for (let x = 40; x < 40 + side; x++) {
        [x, y].forEach((at, c) =>
          shift[c]! += (output.data[4 * (y * 131 + x) + c]! - at) / side ** 2
        );
      }
    }
    assertNear(Math.hypot(...shift), 0, 0.02);
  });
}

for (const { id } of tapFilters) {
  Deno.test(`${id} matches its float64 evaluation`, async () => {
    const expected = evaluateTaps(planOf(id, odd, { sigma: 5 }), noise(odd));
    assertSame(await blur(id, noise(odd), { sigma: 5 }), expected, TAP_TOLERANCE);
  });
}

Deno.test("a chain gives at any size what it gives inside a larger mirrored image", () => {
  const corner = (image: Image) =>
    createImage(odd, (x, y) => grey(image.data[4 * (y * image.width + x)]!));
  // Sparse taps are not symmetric, so mirroring between their passes is part of the method.
  for (const { id } of tapFilters.filter(({ family }) => family !== "sparse")) {
    for (const sigma of [1.3, 6, 13]) {
      const [small, large] = [noise(odd), fitImage(noise(odd), { width: 128, height: 128 })]
        .map((image) => corner(evaluateTaps(planOf(id, image, { sigma }), image)));
      assertSame(small!, large!, 1e-6, `${id} at σ ${sigma}`);
    }
  }
});

Deno.test("ids take globs, and a mistyped one gets a suggestion", () => {
  assert.deepEqual(selectFilters(["pyramid-b*", "DUAL", "dual"]).map(({ id }) => id), [
    "pyramid-box2",
    "pyramid-box4",
    "pyramid-blend",
    "dual",
  ]);
  assert.throws(() => findFilter("pyramid-qausi"), /Did you mean "pyramid-quasi"/);
  assert.throws(() => findFilter("pyramid-*"), /matches 5 filters/);
});
