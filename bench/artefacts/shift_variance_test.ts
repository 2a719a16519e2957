import type { Filter } from "../../filters/filter.ts";
import { MASKS, pyramidStages } from "../../filters/pyramid/pyramid.ts";
import { planStages } from "../../filters/taps/chain.ts";
import { assertNear } from "../../support/testing.ts";
import { halfKernel } from "../reference/gaussian.ts";
import { inspect } from "./inspect.ts";
import { context, gaussianWith, measure } from "./testing.ts";

/** ε and ε₀ from Kraus's Table 1. Quasi's are for its mask at every level, from a NumPy model. */
const KRAUS = {
  box2: [0.2658, 0.0745],
  quad: [0.0510, 0.0327],
  box4: [0.0376, 0.0186],
  quasi: [0.0317, 0.0040],
} as const;

Deno.test("whole pyramids have Kraus's figures, rescaled, and so his order", async () => {
  const levels = 6;
  for (const [mask, [epsilon, epsilon0]] of Object.entries(KRAUS)) {
    const a = MASKS[mask as keyof typeof MASKS];
    const sigma = Math.sqrt((4 * a + 1) * (4 ** levels - 1) / 3);
    const plan: Filter["plan"] = (request) =>
      planStages(request, pyramidStages([{ a, share: 1 }], levels));
    const filter = { ...gaussianWith(), sigma, plan };
    // An impulse this wide rounds to black in 8 bits.
    const format = mask === "quasi" ? "rgba8unorm" : "rgba16float";
    const found = await inspect(context, { filter, sigma, format, budgetMs: 1000 });
    const texel = 2 ** levels / sigma;
    assertNear(found.epsilon! * Math.sqrt(texel), epsilon, 1e-3);
    assertNear(found.epsilon0! * texel, epsilon0, 1e-3);
    assertNear(found.measuredSigma! / sigma, 1, 5e-3);
  }
});

Deno.test("a grid whose period is no power of two is covered evenly", async () => {
  for (const period of [3, 4.7, 7]) {
    const fetch = `mirrored(p) * (1.0 + 0.2 * sin(f32(p.y) * ${2 * Math.PI / period}))`;
    const found = await measure({ ...gaussianWith({ fetch }), sigma: 3 }, 3);
    const expected = 0.2 * Math.SQRT1_2 * 3 * halfKernel(3, 5)[0]!;
    assertNear(found.epsilon0, expected, 0.02 * expected);
    assertNear(found.centroidShift![1], 0, 0.01);
  }
});
