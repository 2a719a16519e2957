import assert from "node:assert/strict";
import { isTapPlan } from "../gpu/plan.ts";
import { assertSame, evaluateTaps, noise, TAP_TOLERANCE } from "../gpu/testing.ts";
import { createImage, grey, type Image } from "../image/image.ts";
import { fitImage } from "../image/resize.ts";
import { assertNear } from "../support/testing.ts";
import { CATALOGUE, findFilter, selectFilters } from "./catalogue.ts";
import { PRODUCTION } from "./production/model.ts";
import { blur, planOf, render } from "./testing.ts";

const odd = { width: 37, height: 21 };
/** Models keep their originals' faults, and have tests of their own. */
const OURS = CATALOGUE.filter(({ family }) => family !== PRODUCTION);
const tapFilters = OURS.filter(({ id }) => isTapPlan(planOf(id, odd, { sigma: 5 })));

/** The tests below compile each filter's own shaders at σ 5. Any other σ reads its taps from a table. */
const CONSTANT_CASES = [
  { size: { width: 1, height: 1 }, sigma: 0.5, tapTables: true },
  { size: odd, sigma: 5, tapTables: false },
  { size: { width: 1, height: 6 }, sigma: 5, tapTables: false },
  { size: { width: 3, height: 2 }, sigma: 256, tapTables: true },
];

const RAMP = createImage({ width: 131, height: 117 }, (x, y) => [x, y, 0, 1]);

/** A blur leaves a ramp as it is, so away from the border its mean offset is a shift in pixels. */
function shiftOf(blurredRamp: Image) {
  const side = 48;
  let sumX = 0;
  let sumY = 0;
  for (let y = 32; y < 32 + side; y++) {
    for (let x = 40; x < 40 + side; x++) {
      const red = 4 * (y * RAMP.width + x);
      sumX += blurredRamp.data[red]! - x;
      sumY += blurredRamp.data[red + 1]! - y;
    }
  }
  return Math.hypot(sumX, sumY) / side ** 2;
}

for (const { id } of OURS) {
  Deno.test(`${id} keeps a constant image constant, from 1×1 and from σ 0.5 to 256`, async () => {
    for (const { size, sigma, tapTables } of CONSTANT_CASES) {
      const image = createImage(size, () => [0.2, 0.4, 0.6, 0.8]);
      const output = await render(planOf(id, size, { sigma }), { image }, { tapTables });
      assertSame(output, image, 2e-4, `σ ${sigma}`);
    }
  });

  Deno.test(`${id} does not shift a ramp of odd size`, async () => {
    assertNear(shiftOf(await blur(id, RAMP, { sigma: 5 })), 0, 0.02);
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
  const small = noise(odd);
  const large = fitImage(small, { width: 128, height: 128 });
  // Sparse taps are not symmetric, so mirroring between their passes is part of the method.
  for (const { id } of tapFilters.filter(({ family }) => family !== "sparse")) {
    for (const sigma of [1.3, 6, 13]) {
      const blurred = (image: Image) => corner(evaluateTaps(planOf(id, image, { sigma }), image));
      assertSame(blurred(small), blurred(large), 1e-6, `${id} at σ ${sigma}`);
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
