import { INPUT, OUTPUT } from "../../gpu/plan.ts";
import type { Filter } from "../filter.ts";
import mirror from "../mirror.wgsl" with { type: "text" };
import { planStages, type Stage } from "../taps/chain.ts";
import { centre, gaussianWeights, halvings, separable } from "../taps/patterns.ts";
import { windowPasses } from "../window.ts";
import shader from "./gaussian_2d.wgsl" with { type: "text" };

/** The direct 2D convolution. */
export const gaussian2d: Filter = {
  id: "gaussian-2d",
  family: "baseline",
  summary: "The Gaussian cut at 3σ, by brute force: one sample for every pixel of its square.",
  plan({ width, height, format, sigma }) {
    const weights = Float32Array.from(gaussianWeights(sigma));
    const radius = (weights.length - 1) / 2;
    const { passes, tilePixels } = windowPasses({ width, height }, radius, {
      code: shader + mirror,
      bindings: {
        image: { texture: INPUT },
        blurred: { storageTexture: OUTPUT },
        weights: { buffer: "weights", element: "f32" },
        sums: { buffer: "sums", element: "vec4f", writable: true },
      },
      reads: 2,
      writes: 2,
    });
    const buffers = { weights: { data: weights }, sums: { bytes: 16 * tilePixels } };
    return { width, height, format, buffers, passes };
  },
};

/** The textbook two-pass Gaussian. */
export const gaussianSeparable: Filter = {
  id: "gaussian-separable",
  family: "baseline",
  summary: "A Gaussian cut at 3σ, across and then down, with two weights to each bilinear tap.",
  source: "Rákos 2010, Efficient Gaussian blur with linear sampling",
  plan: (request) => planStages(request, separable(gaussianWeights(request.sigma))),
};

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
