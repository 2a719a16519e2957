import type { Filter } from "../filter.ts";
import { planStages, type Stage } from "../taps/chain.ts";
import { centre, gaussianWeights, halvings, separable } from "../taps/patterns.ts";

/** The largest σ that is blurred at the image's own size. */
const MAX_DIRECT_SIGMA = 4;

/** Bilinear halvings, one fractional step, a separable blur, and one enlargement. */
export function rescaledStages(sigma: number): Stage[] {
  if (sigma <= MAX_DIRECT_SIGMA) return separable(gaussianWeights(sigma));
  const scale = sigma / MAX_DIRECT_SIGMA;
  const shrinking = halvings(Math.floor(Math.log2(scale)));
  if (scale > 2 ** shrinking.length) {
    shrinking.push({ label: "shrink by a fraction", scale, taps: centre() });
  }
  return [
    ...shrinking,
    ...separable(gaussianWeights(MAX_DIRECT_SIGMA), scale),
    { label: "enlarge", taps: centre() },
  ];
}

/** Skia's scheme, and the cascade's rival. */
export const gaussianRescaled: Filter = {
  id: "gaussian-rescaled",
  family: "baseline",
  summary: "Shrinks the image until σ is 4, blurs it separably there, and enlarges it in one step.",
  source: "Skia's GPU blur",
  plan: (request) => planStages(request, rescaledStages(request.sigma)),
};
