/**
 * Blending done by a shader, since few adapters can blend into float32.
 *
 * @module
 */
import { UnsupportedError } from "../../support/errors.ts";
import type { FragmentPass } from "../plan.ts";

/** The WGSL of each blend factor. `drawn` is the new value, and `held` the one in the target. */
const SOURCE_FACTORS: Partial<Record<GPUBlendFactor, string>> = {
  "zero": "0.0",
  "one": "1.0",
  "src": "drawn",
  "one-minus-src": "(1.0 - drawn)",
  "src-alpha": "drawn.a",
  "one-minus-src-alpha": "(1.0 - drawn.a)",
  "dst": "held",
  "one-minus-dst": "(1.0 - held)",
  "dst-alpha": "held.a",
  "one-minus-dst-alpha": "(1.0 - held.a)",
};

/** A texel that was not drawn reads as zero, and with these factors that leaves the target as it was. */
const TARGET_FACTORS: GPUBlendFactor[] = ["one", "one-minus-src", "one-minus-src-alpha"];

/** A shader that blends the texture `source` over `destination`, as a pass would have. */
export function blendShader({ label, blend, vertex }: FragmentPass): string {
  const refusal = (what: string): Error =>
    new UnsupportedError(`pass "${label}" blends ${what}, which --rounding cannot follow`);
  if (vertex && vertex.count > 3) throw refusal("triangles that may overlap");

  function expressionFor(component: GPUBlendComponent): string {
    const { operation = "add", srcFactor = "one", dstFactor = "zero" } = component;
    if (operation !== "add" || !SOURCE_FACTORS[srcFactor] || !TARGET_FACTORS.includes(dstFactor)) {
      throw refusal(`by ${operation} with ${srcFactor} and ${dstFactor}`);
    }
    return `drawn * ${SOURCE_FACTORS[srcFactor]} + held * ${SOURCE_FACTORS[dstFactor]}`;
  }

  return `@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let drawn = textureLoad(source, vec2i(position.xy), 0);
  let held = textureLoad(destination, vec2i(position.xy), 0);
  let color = ${expressionFor(blend!.color)};
  let alpha = ${expressionFor(blend!.alpha)};
  return vec4f(color.rgb, alpha.a);
}`;
}
