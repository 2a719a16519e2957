/**
 * Progressive blur as web pages ship it: a stack of `backdrop-filter` layers whose σ doubles from
 * about 0.5, each under a gradient mask. A layer blurs all that lies below it, earlier layers too.
 * It follows "Making Apple Progressive Blur on the Web" (devslovecoffee.com), and the style sheet in
 * guilhermemarketing/gui-marketing-skills (`skills/progressive-blur`).
 *
 * It is the method at its best. Style sheets space their masks evenly and let the blurs add up as
 * they will. Here each layer adds only the variance that is missing, and its mask follows the blur
 * map. A mask stays opaque under the later layers, so that they all blur a backdrop of known σ. One
 * σ needs no masks, and gets a single layer.
 *
 * Each layer is Skia's scheme, and blurs the whole frame, as an element that fills its parent does.
 * Not confirmed: whether a browser leaves out what a mask hides, which would save time, and whether
 * it enlarges and masks in one draw, as this does. It was not compared with a browser's output.
 *
 * @module
 */
import { INPUT, OUTPUT, type Pass, type Plan, type TapPlan } from "../../gpu/plan.ts";
import { sourceTexelsPerTexel } from "../../gpu/tap_shader.ts";
import { withTexturesRenamed } from "../../gpu/with_formats.ts";
import { range } from "../../support/numbers.ts";
import { gaussianRescaled } from "../baseline/gaussian.ts";
import { FOLDED_BORDERS } from "../borders.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { emitterShader, emittersOf } from "../spreading/emitters.ts";
import shader from "./masked_layer.wgsl" with { type: "text" };

/** The first layer's σ is within half an octave of this. */
const FIRST_SIGMA = 0.5;

/** One element of the stack. */
interface Layer {
  /** The σ of this layer and all below it together. */
  sigma: number;
  /** The σ of the layers below it together, or 0 for the first. */
  sigmaBelow: number;
  /** The texture that it blurs and is drawn over. */
  backdrop: string;
  /** The texture that gets the result. */
  target: string;
}

/** The layers from the bottom up. The last has the largest σ of the map. */
function layersUpTo(largestSigma: number): Layer[] {
  const top = Math.max(largestSigma, FIRST_SIGMA);
  const last = Math.round(Math.log2(top / FIRST_SIGMA));
  return range(last + 1).map((index) => {
    const sigma = top / 2 ** (last - index);
    return {
      sigma,
      sigmaBelow: index === 0 ? 0 : sigma / 2,
      backdrop: index === 0 ? INPUT : `composite ${(index - 1) % 2}`,
      target: index === last ? OUTPUT : `composite ${index % 2}`,
    };
  });
}

/** The passes that blur a layer's backdrop and draw it through its mask, and their textures. */
function planLayer(request: BlurRequest, layer: Layer): Pick<Plan, "textures" | "passes"> {
  const { width, height, format } = request;
  const { sigma, sigmaBelow, backdrop, target } = layer;
  const addedSigma = Math.sqrt(sigma ** 2 - sigmaBelow ** 2);
  const blur = gaussianRescaled.plan({ ...request, sigma: addedSigma }) as TapPlan;

  // Layers whose textures are alike share them.
  const names: Record<string, string> = { [INPUT]: backdrop, [OUTPUT]: "blurred" };
  const textures: Plan["textures"] = {};
  for (const [name, spec] of Object.entries(blur.textures ?? {})) {
    const sharedName = `${name} at 1/${spec.scale}`;
    names[name] = sharedName;
    textures[sharedName] = spec;
  }
  if (target !== OUTPUT) textures[target] = { width, height, format };

  // The masked draw takes the place of an enlargement.
  const last = blur.passes.at(-1)!;
  const isEnlarged = last.taps.length === 1;
  const { source, dx, dy } = isEnlarged ? last.taps[0]! : { source: OUTPUT, dx: 0, dy: 0 };
  if (!isEnlarged) textures.blurred = { width, height, format };
  const [stepX, stepY] = sourceTexelsPerTexel(blur, last, source);
  const { code, bindings } = emitterShader({ ...emittersOf(request), image: backdrop });
  const draw: Pass = {
    kind: "fragment",
    label: `mask σ ${sigma}`,
    targets: [target],
    code: shader + code,
    bindings: {
      ...bindings,
      blurred: { texture: names[source]! },
      bilinear: { sampler: "linear" },
      layer: { uniform: { f32: { sigma, sigmaBelow, stepX, stepY, shiftX: dx, shiftY: dy } } },
    },
    samples: 3 * width * height,
  };
  const blurring = isEnlarged ? blur.passes.slice(0, -1) : blur.passes;
  return { textures, passes: [...withTexturesRenamed(blurring, names), draw] };
}

/** A stack of uniform blurs under masks. */
export const maskedStack: Filter = {
  id: "masked-stack",
  family: "gathering",
  summary: "Masked layers of doubling σ, each blurring those below, as CSS does progressive blur.",
  source: "Making Apple Progressive Blur on the Web, devslovecoffee.com",
  takes: ["blurMap"],
  varying: "gather",
  borders: FOLDED_BORDERS,
  plan(request) {
    if (!request.varying) return gaussianRescaled.plan(request);
    const { width, height, format, border } = request;
    const layers = layersUpTo(request.sigma).map((layer) => planLayer(request, layer));
    const textures = Object.assign({}, ...layers.map((layer) => layer.textures));
    const passes = layers.flatMap((layer) => layer.passes);
    return { width, height, format, border, textures, passes };
  },
};
