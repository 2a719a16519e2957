import assert from "node:assert/strict";
import { assertSame, evaluateTaps, gpu, noise } from "../../gpu/testing.ts";
import { createImage, grey } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import { assertNear } from "../../support/testing.ts";
import { planStages } from "../taps/chain.ts";
import { blur, planOf } from "../testing.ts";
import { cascades, chainsOf, type Preset } from "./cascade.ts";
import { chainStages, coarsest, SHRINKS, wayDown, wayUp } from "./chain.ts";
import { errorTerms, fitKernel, gainsOf, targetOf } from "./solve.ts";

Deno.test("each shrink's taps make its mask", () => {
  const masks = {
    "2 by 2": [1, 3, 3, 1],
    "3 by 1": [1, 1, 1],
    "3 by 3": [1, 2, 3, 2, 1],
    "4 by 3": [1, 2, 3, 3, 2, 1],
    "5 by 2": [1, 3, 4, 4, 4, 3, 1],
    "8 by 5": [1, 2, 3, 4, 5, 5, 5, 5, 4, 3, 2, 1],
    "4 by 4": [1, 3, 5, 7, 7, 5, 3, 1],
  };
  for (const [name, mask] of Object.entries(masks)) {
    const total = mask.reduce((a, b) => a + b);
    mask.forEach((wanted, index) => {
      const texel = index - (mask.length - 1) / 2;
      const got = SHRINKS[name]!.row
        .reduce((sum, [at, weight]) => sum + weight * Math.max(0, 1 - Math.abs(at - texel)), 0);
      assertNear(got, wanted / total, 1e-12, name);
    });
  }
});

Deno.test("with nothing to undo, the fit is the sampled Gaussian", () => {
  const weights = fitKernel(errorTerms(gainsOf([]), gainsOf([]), targetOf(2, 1)), 12);
  weights.forEach((weight, at) =>
    assertNear(weight, Math.exp(-((at - 12) ** 2) / 8) / Math.sqrt(8 * Math.PI), 1e-8)
  );
});

Deno.test("the model's gain is what a chain does to a cosine", () => {
  const chain = { shrink: ["4 by 3", "3 by 3"], enlarge: ["2 smooth", "6"], radius: 0 };
  const size = { width: 960, height: 12 };
  // The sixth coarse frequency, which has a whole number of half periods in the image.
  const wave = (x: number) => Math.cos(Math.PI * 5.5 / 40 / 12 * (x + 0.5));
  const plan = planStages(
    { ...size, format: "rgba32float" },
    chainStages({ ...chain, weights: [1] }),
  );
  const { data } = evaluateTaps(plan, createImage(size, (x) => grey(wave(x))));
  const gain = range(960).reduce((sum, x) => sum + data[4 * x]! * wave(x), 0) / 480;
  assertNear(gain, gainsOf(wayDown(chain.shrink))[5]! * gainsOf(wayUp(chain.enlarge))[5]!, 1e-6);
});

Deno.test("every stored chain comes back up as far as it went down", () => {
  for (const { id } of cascades) {
    for (const { shrink, enlarge } of chainsOf(id as Preset)) {
      assert.equal(coarsest(wayDown(shrink)), coarsest(wayUp(enlarge)));
    }
  }
});

Deno.test("without float32 filtering, it falls back to float16 levels", async () => {
  const image = noise({ width: 67, height: 45 });
  const capabilities = { ...gpu.capabilities, float32Filterable: false };
  const settings = { sigma: 9, format: "rgba16float" } as const;
  const formats = (
    plan: ReturnType<typeof planOf>,
  ) => [...new Set(Object.values(plan.textures!).map(({ format }) => format))];
  assert.deepEqual(formats(planOf("cascade", image, { ...settings, capabilities })), [
    "rgba16float",
  ]);
  assertSame(
    await blur("cascade", image, { ...settings, capabilities }),
    await blur("cascade", image, settings),
    4e-3,
  );
});
