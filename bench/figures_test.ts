/** The figures here come from an independent float64 NumPy and SciPy model of each filter. */
import assert from "node:assert/strict";
import { blur } from "../filters/testing.ts";
import { loadPhotograph } from "../fixtures/photographs.ts";
import { assertSame, noise } from "../gpu/testing.ts";
import { assertNear } from "../support/testing.ts";
import { difference } from "./metrics/psnr.ts";
import { gaussianReference } from "./reference/gaussian.ts";

const astronaut = await loadPhotograph("astronaut");
const reference = gaussianReference(astronaut, 16);

const MODEL_PSNR = {
  "gaussian-separable": 63.2,
  "gaussian-rescaled": 64.3,
  "mipmap": 30.1,
  "dual": 53.0,
  "kawase": 53.4,
  "pyramid-box2": 35.5,
  "pyramid-box4": 45.6,
  "pyramid-quad": 41.0,
  "pyramid-quasi": 43.3,
  "sparse-5x5": 55.3,
  "spread-rectangle": 34.7,
  "spread-polynomial2": 45.3,
  "spread-polynomial3": 46.9,
  "spread-polynomial4": 53.6,
  "tensor-grid": 60.7,
};

for (const [id, figure] of Object.entries(MODEL_PSNR)) {
  Deno.test(`${id} comes within 1.5 dB of ${figure} dB on astronaut at σ 16`, async () => {
    const { psnr } = difference(await blur(id, astronaut, { sigma: 16 }), reference);
    assert.ok(psnr >= figure - 1.5, `${psnr} dB`);
  });
}

Deno.test("the filters that have no model reach their floors on astronaut", async () => {
  const floors = {
    "spread-pyramid": 42,
    "tensor-quadtree": 55,
    "tensor-polynomial": 48,
    "tensor-pyramid": 45,
  };
  for (const [id, floor] of Object.entries(floors)) {
    const { psnr } = difference(await blur(id, astronaut, { sigma: 16 }), reference);
    assert.ok(psnr >= floor, `${id}: ${psnr} dB`);
  }
  const seven = await blur("sparse-7x7", astronaut, { sigma: 33 });
  assert.ok(difference(seven, gaussianReference(astronaut, 33, 3)).psnr >= 55);
});

Deno.test("pyramids of 4 and 4.5 levels score what the model's do", async () => {
  const figures = {
    box2: [24.86, 33.73],
    box4: [33.94, 33.88],
    quad: [28.84, 41.51],
    quasi: [31.81, 36.46],
  };
  for (const [mask, pair] of Object.entries(figures)) {
    for (const [index, levels] of [4, 4.5].entries()) {
      const { psnr } = difference(await blur(`pyramid-${mask}`, astronaut, { levels }), reference);
      assertNear(psnr, pair[index]!, 0.02, `${mask} at ${levels}`);
    }
  }
});

Deno.test("gaussian-2d is the reference cut at 3σ, even past lavapipe's loop limit", async () => {
  const image = noise({ width: 19, height: 9 });
  for (const sigma of [2, 50]) {
    assertSame(
      await blur("gaussian-2d", image, { sigma }),
      gaussianReference(image, sigma, 3),
      1e-5,
    );
  }
});
