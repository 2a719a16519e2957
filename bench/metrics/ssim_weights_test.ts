import assert from "node:assert/strict";
import { objectiveFor } from "../../fitter/loss/objective.ts";
import { Scorer } from "../../fitter/loss/scorer.ts";
import { candidateOf } from "../../fitter/search/candidate.ts";
import { planStages } from "../../filters/taps/chain.ts";
import { centre, gaussianWeights, pairedTaps } from "../../filters/taps/patterns.ts";
import { evaluateTaps } from "../../gpu/testing.ts";
import { imageSource } from "../../host/images/sources.ts";
import { gaussianKernel } from "../../image/kernel.ts";
import { gaussianReference } from "../reference/gaussian.ts";
import { ssim } from "./ssim.ts";
import { ssimWeighted } from "./ssim_weights.ts";

Deno.test("the ssim loss is close to the root of 1 − SSIM, for a smooth error and for a fine one", async () => {
  const sigma = 4;
  const image = await imageSource("chelsea").load();
  const kernel = gaussianKernel(sigma, 4);
  const exact = gaussianReference(image, sigma);
  const objective = objectiveFor(kernel, sigma, {
    loss: "ssim",
    passes: 2,
    weighted: [ssimWeighted(image, exact, sigma)],
  });
  const row = (axis: "x" | "y", own: number) => pairedTaps(gaussianWeights(own), axis);
  // Too narrow is a smooth error, and a trace of the sharp image is a fine one.
  const filters = [[row("x", 3.6), row("y", 3.6)], [[
    ...row("x", 4).map((tap) => ({ ...tap, weight: 0.8 * tap.weight })),
    ...centre(0.2),
  ], row("y", 4)]];
  for (const passes of filters) {
    const stages = passes.map((taps) => ({ label: "", taps }));
    const output = evaluateTaps(planStages({ ...image, format: "rgba32float" }, stages), image);
    const loss = new Scorer(objective).loss(
      candidateOf(passes.map((taps) => ({
        taps: taps.map(({ dx, dy, weight }) => [dx, dy, weight] as [number, number, number]),
      }))),
    );
    const ratio = loss / Math.sqrt(1 - ssim(output, exact)!);
    assert.ok(ratio > 0.75 && ratio < 1.33, `${ratio}`);
  }
});
