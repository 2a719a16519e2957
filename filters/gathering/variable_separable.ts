/**
 * Progressive blur as native apps ship it: two passes of a one-dimensional Gaussian, each sized by
 * the σ of the pixel that it writes. It follows the documentation of Dale Price's Variablur
 * (`variableBlur` in twostraws/Inferno) and of Chris Banes's Haze
 * (`createProgressiveBlurRenderEffect`).
 *
 * The second pass reads pixels that the first blurred by their own σ. So the result is exact
 * gathering only where σ is constant along the second axis, and smears elsewhere. Variablur lets the
 * caller choose the order. This goes down first, which is the exact order for a toolbar's ramp.
 *
 * It is the method at its best, and not a model of either library. It skips no pixel within 3σ,
 * where Variablur takes 15 samples each way by default and Haze stops at 150 pixels. Not confirmed:
 * their weights, where they cut the Gaussian, whether they pair taps, and Haze's order of passes.
 * Neither was run.
 *
 * @module
 */
import { INPUT, OUTPUT, type Pass } from "../../gpu/plan.ts";
import { FOLDED_BORDERS } from "../borders.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { emitterShader, emittersOf } from "../spreading/emitters.ts";
import shader from "./variable_separable.wgsl" with { type: "text" };

const BLURRED_DOWN = "blurred down";

const PASSES = [
  { label: "down", source: INPUT, target: BLURRED_DOWN, axis: { x: 0, y: 1 } },
  { label: "across", source: BLURRED_DOWN, target: OUTPUT, axis: { x: 1, y: 0 } },
];

function passesOf(request: BlurRequest): Pass[] {
  const { width, height, sigma, varying } = request;
  const mostReads = (varying ? 2 : 1) + 2 * Math.ceil(Math.ceil(3 * sigma) / 2);
  return PASSES.map(({ label, source, target, axis }): Pass => {
    const { code, bindings } = emitterShader({ ...emittersOf(request), image: source });
    return {
      kind: "fragment",
      label,
      targets: [target],
      code: shader + code,
      bindings: { ...bindings, bilinear: { sampler: "linear" }, axis: { uniform: { f32: axis } } },
      samples: width * height * mostReads,
    };
  });
}

/** A separable Gaussian with a σ for each pixel. */
export const variableSeparable: Filter = {
  id: "variable-separable",
  family: "gathering",
  summary: "A Gaussian of each pixel's own σ, down and then across, as apps do progressive blur.",
  source: "Price's Variablur and Banes's Haze, from their documentation",
  takes: ["blurMap"],
  varying: "gather",
  borders: FOLDED_BORDERS,
  plan(request) {
    const { width, height, format, border } = request;
    const textures = { [BLURRED_DOWN]: { width, height, format } };
    return { width, height, format, border, textures, passes: passesOf(request) };
  },
};
