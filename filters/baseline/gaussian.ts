import { INPUT, OUTPUT } from "../../gpu/plan.ts";
import type { Sigmas } from "../../image/sigma.ts";
import { range } from "../../support/numbers.ts";
import { borderShader } from "../borders.ts";
import type { Filter } from "../filter.ts";
import { planStages } from "../taps/chain.ts";
import { centre, gaussianRows, separable } from "../taps/patterns.ts";
import type { Stage } from "../taps/stage.ts";
import { windowPasses } from "../window.ts";
import shader from "./gaussian_2d.wgsl" with { type: "text" };

/** The direct 2D convolution. */
export const gaussian2d: Filter = {
  id: "gaussian-2d",
  family: "baseline",
  summary: "The Gaussian cut at 3σ, by brute force: one sample for every pixel of its square.",
  takes: ["sigmaY"],
  plan(request) {
    const { width, height, format, border } = request;
    const [across, down] = gaussianRows(request);
    const weights = Float32Array.from([...across, ...down]);
    const { passes, tilePixels } = windowPasses(request, [across.length >> 1, down.length >> 1], {
      code: shader + borderShader(border),
      constants: { TRANSPARENT: border === "transparent" },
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
  takes: ["sigmaY"],
  plan: (request) => planStages(request, separable(...gaussianRows(request))),
};

/** The largest σ that is blurred at the image's own size. */
const MAX_DIRECT_SIGMA = 4;

/**
 * The σ, in texels, to blur with at a scale. Whole halvings and the enlargement widen a blur by about
 * as much as the cut at 3σ narrows it. A fractional step widens it more, and that is taken off.
 */
function sigmaAtScale(sigma: number, scale: number): number {
  const lastStep = scale / 2 ** Math.floor(Math.log2(scale));
  if (lastStep === 1) return sigma / scale;
  // In texels²: halvings make a box, and a bilinear read adds 1/6 on average over its phases.
  const boxVariance = 1 / 12;
  const shrinkVariance = (boxVariance + 1 / 6) / lastStep ** 2;
  return Math.sqrt((sigma / scale) ** 2 - (shrinkVariance - boxVariance));
}

/** Bilinear halvings, one fractional step, a separable blur, and one enlargement, by axis. */
function rescaledStages({ sigma, sigmaY = sigma }: Sigmas): Stage[] {
  const across = Math.max(1, sigma / MAX_DIRECT_SIGMA);
  const down = Math.max(1, sigmaY / MAX_DIRECT_SIGMA);
  const rows = gaussianRows({
    sigma: sigmaAtScale(sigma, across),
    sigmaY: sigmaAtScale(sigmaY, down),
  });
  const shrinking = range(Math.ceil(Math.log2(Math.max(across, down)))).map((step) => {
    const scale = Math.min(across, 2 << step);
    const scaleY = Math.min(down, 2 << step);
    const label = Math.max(scale, scaleY) < 2 << step
      ? "shrink by a fraction"
      : `shrink to 1/${2 << step}`;
    return { label, scale, scaleY, taps: centre() };
  });
  const enlarging = shrinking.length > 0 ? [{ label: "enlarge", taps: centre() }] : [];
  return [...shrinking, ...separable(...rows, [across, down]), ...enlarging];
}

/** Skia's scheme, and the cascade's rival. */
export const gaussianRescaled: Filter = {
  id: "gaussian-rescaled",
  family: "baseline",
  summary: "Shrinks the image until σ is 4, blurs it separably there, and enlarges it in one step.",
  source: "Skia's GPU blur",
  takes: ["sigmaY"],
  plan: (request) => planStages(request, rescaledStages(request)),
};
