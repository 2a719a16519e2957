import type { Filter } from "../filter.ts";
import { planStages } from "../taps/chain.ts";
import { gaussianWeights, separable } from "../taps/patterns.ts";

/** The textbook two-pass Gaussian. */
export const gaussianSeparable: Filter = {
  id: "gaussian-separable",
  family: "baseline",
  summary: "A Gaussian cut at 3σ, across and then down, with two weights to each bilinear tap.",
  source: "Rákos 2010, Efficient Gaussian blur with linear sampling",
  plan: (request) => planStages(request, separable(gaussianWeights(request.sigma))),
};
