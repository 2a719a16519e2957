import assert from "node:assert/strict";
import { evaluateTaps } from "../../gpu/testing.ts";
import { createImage, grey } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import { assertNear } from "../../support/testing.ts";
import { planStages } from "../taps/chain.ts";
import { planOf } from "../testing.ts";
import { axisChain, cascades, chainsOf, type Preset } from "./cascade.ts";
import { chainStages, SHRINKS, stepsOf } from "./chain.ts";
import { fitWeights, frequenciesAt, gainsOf } from "./solve.ts";

const kernelOf = (factor: number, length: number) => ({ factor, length, isSeparable: false });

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
  const weights = fitWeights({ shrink: [], kernel: kernelOf(1, 25), enlarge: [] }, 2);
  weights.forEach((weight, at) =>
    assertNear(weight, Math.exp(-((at - 12) ** 2) / 8) / Math.sqrt(8 * Math.PI), 1e-8)
  );
});

Deno.test("the model's gain is what a chain does to a cosine", () => {
  const chain = {
    shrink: ["3 by 3", "2 by 2"],
    kernel: kernelOf(2, 4),
    enlarge: ["3 cubic", "4"],
    weights: [0.2, 0.3, 0.3, 0.2],
  };
  const size = { width: 960, height: 12 };
  // The sixth coarse frequency, which has a whole number of half periods in the image.
  const wave = (x: number) => Math.cos(Math.PI * 5.5 / 40 / 12 * (x + 0.5));
  const plan = planStages({ ...size, format: "rgba32float" }, chainStages(chain));
  const { data } = evaluateTaps(plan, createImage(size, (x) => grey(wave(x))));
  const gain = range(960).reduce((sum, x) => sum + data[4 * x]! * wave(x), 0) / 480;
  const { down, kernel, up } = stepsOf(chain);
  assertNear(gain, gainsOf([...down, kernel, ...up], frequenciesAt(12))[5]!, 1e-6);
});

Deno.test("every stored chain comes back up as far as it went down, with positive weights", () => {
  for (const { id } of cascades) {
    for (const { below } of chainsOf(id as Preset)) {
      const chain = axisChain(id as Preset, below * 0.96);
      const { kernel, up } = stepsOf(chain);
      assert.equal(kernel.to, up[0]?.from ?? 1);
      assert.ok(chain.weights.every((weight) => weight > 0), `${id} below σ ${below}`);
    }
  }
});

Deno.test("to σ 128, cascade has four passes at most and cascade-fast three, all in float16", () => {
  for (const [id, most] of [["cascade", 4], ["cascade-fast", 3]] as const) {
    for (const sigma of range(33).map((step) => 2 ** (step / 4 - 1))) {
      const settings = { sigma, format: "rgba16float" } as const;
      const { passes, textures } = planOf(id, { width: 1001, height: 667 }, settings);
      assert.ok(passes.length <= most, `${id} at σ ${sigma}`);
      assert.ok(Object.values(textures!).every(({ format }) => format === "rgba16float"));
    }
  }
});
