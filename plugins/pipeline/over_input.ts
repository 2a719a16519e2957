/**
 * Finishes the plan of a panel, whose last result is drawn over a copy of the input.
 *
 * @module
 */
import { texturesUsed } from "../../gpu/check_plan.ts";
import {
  type FragmentPass,
  INPUT,
  OUTPUT,
  type Plan,
  type Rect,
  textureOf,
} from "../../gpu/plan.ts";
import { withTexturesRenamed } from "../../gpu/with_formats.ts";

const DRAW_RESULT = `@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
  return textureSampleLevel(result, bilinear, uv, 0.0);
}`;

/** A pipeline's last result: its texture, and the index of the pass that began it. */
export interface LastResult {
  texture: string;
  firstPass: number;
}

/** A last result of the output's size and format is the output. Any other is drawn into the region. */
export function drawnOverInput(plan: Plan, { texture, firstPass }: LastResult, region: Rect): Plan {
  const panel = { ...plan, drawsOverInput: true };
  if (texture === OUTPUT) return panel;
  const { width, height, format } = textureOf(plan, texture);
  const isLikeOutput = width === plan.width && height === plan.height && format === plan.format;
  if (texture === INPUT || !isLikeOutput) {
    const draw: FragmentPass = {
      kind: "fragment",
      label: "draw the result",
      targets: [OUTPUT],
      code: DRAW_RESULT,
      bindings: { result: { texture }, bilinear: { sampler: "linear" } },
      scissor: region,
    };
    return { ...panel, passes: [...plan.passes, draw] };
  }
  // Earlier results that shared its texture must stay out of the copy.
  const earlier = plan.passes.slice(0, firstPass);
  const renamed = withTexturesRenamed(plan.passes.slice(firstPass), { [texture]: OUTPUT });
  const textures = { ...plan.textures };
  if (!earlier.some((pass) => texturesUsed(pass).writes.includes(texture))) {
    delete textures[texture];
  }
  return { ...panel, textures, passes: [...earlier, ...renamed] };
}
