/** Each filter against an independent float64 NumPy and SciPy model of it. */
import assert from "node:assert/strict";
import { blur } from "../filters/testing.ts";
import { loadPhotograph } from "../fixtures/photographs.ts";
import { assertSame, noise } from "../gpu/testing.ts";
import { assertNear } from "../support/testing.ts";
import { difference } from "./metrics/psnr.ts";
import { gaussianReference } from "./reference/gaussian.ts";

const astronaut = await loadPhotograph("astronaut");
const reference = gaussianReference(astronaut, 16);

/** A half-pixel shift, a wrong border or a poor rule for σ moves a figure by more than this. */
const TOLERANCE_DB = 1.5;

const MODEL_PSNR = {
  "gaussian-separable": 63.2,
  "gaussian-rescaled": 64.3,
  "mipmap": 32.2,
  "kawase": 53.4,
  "pyramid-box2": 35.5,
  "pyramid-box4": 45.6,
  "pyramid-quad": 41.0,
  "pyramid-quasi": 43.3,
  "spread-rectangle": 34.7,
  "tensor-grid": 60.7,
};

for (const [id, modelDb] of Object.entries(MODEL_PSNR)) {
  Deno.test(`${id} comes within ${TOLERANCE_DB} dB of ${modelDb} dB on astronaut at σ 16`, async () => {
    const { psnr } = difference(await blur(id, astronaut, { sigma: 16 }), reference);
    assertNear(psnr, modelDb, TOLERANCE_DB);
  });
}

/**
 * Filters that are tuned more finely than their models, and so score higher. The model is only their
 * floor. `measuredDb` is no independent figure: it is what this test measured on lavapipe, pinned so
 * that a rise is looked into as a fall is.
 */
const ABOVE_MODEL = {
  // The model's offset is 1 texel. The filter's is matched to σ.
  "dual": { modelDb: 53.0, measuredDb: 55.2 },
  // The model's boxes are whole pixels wide. The filters mix two widths, and match the mix to σ.
  "spread-polynomial2": { modelDb: 45.3, measuredDb: 48.4 },
  "spread-polynomial3": { modelDb: 46.9, measuredDb: 53.3 },
  "spread-polynomial4": { modelDb: 53.6, measuredDb: 56.1 },
};

for (const [id, { modelDb, measuredDb }] of Object.entries(ABOVE_MODEL)) {
  Deno.test(`${id} beats its model's ${modelDb} dB, and stays near ${measuredDb} dB`, async () => {
    const { psnr } = difference(await blur(id, astronaut, { sigma: 16 }), reference);
    assert.ok(psnr > modelDb, `${psnr} dB`);
    assertNear(psnr, measuredDb, TOLERANCE_DB);
  });
}

// The model is another fit, from a short search with another loss, and is scored against the 3σ
// reference. So it too is only a floor, and the other two figures were measured on lavapipe.
Deno.test("sparse-5x5 beats its model's 55.3 dB, and stays near 60.0 dB at 3σ and 62.5 dB at 5σ", async () => {
  const output = await blur("sparse-5x5", astronaut, { sigma: 16 });
  const { psnr } = difference(output, gaussianReference(astronaut, 16, 3));
  assert.ok(psnr > 55.3, `${psnr} dB`);
  assertNear(psnr, 60.0, TOLERANCE_DB);
  assertNear(difference(output, reference).psnr, 62.5, TOLERANCE_DB);
});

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
