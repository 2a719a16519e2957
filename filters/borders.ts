/**
 * Borders for filters whose shaders load texels, where no sampler gives one.
 *
 * @module
 */
import { BLUR_MAP, INPUT, OUTPUT, type Pass, textureOf } from "../gpu/plan.ts";
import { renamed } from "../gpu/with_formats.ts";
import type { Border } from "../image/border.ts";
import type { Size } from "../image/image.ts";
import inside from "./border.wgsl" with { type: "text" };
import type { Filter } from "./filter.ts";

/** The borders in which every pixel outside the image is one inside it. */
export const FOLDED_BORDERS: readonly Border[] = ["mirror", "clamp", "repeat"];

/** What gives a shader `inside(index, length)`. A transparent border is clamped. */
export function borderShader(border: Border = "mirror"): string {
  return `${inside}const BORDER = ${
    border === "transparent" ? 1 : FOLDED_BORDERS.indexOf(border)
  };\n`;
}

/** How far a filter's light reaches, in σ, as far as its border shows. */
const REACH = 4;

/**
 * Gives any border to a filter whose reduced levels can only mirror. It runs on a copy of the image
 * with a margin, which is cut off again.
 */
export function withMargin(plan: Filter["plan"]): Filter["plan"] {
  return (request) => {
    const { width, height, format, border = "mirror" } = request;
    if (border === "mirror") return plan(request);
    const margin = Math.ceil(REACH * request.sigma);
    const size = { width: width + 2 * margin, height: height + 2 * margin };
    const inner = plan({ ...request, ...size, border: "mirror" });
    const shifted = (source: string, target: string, by: number, pixels: Size): Pass => ({
      kind: "fragment",
      label: `${source} to ${target}`,
      targets: [target],
      code: `@fragment fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let at = vec2i(position.xy) + shift.pixels;
  let size = vec2i(textureDimensions(source));
  return textureLoad(source, vec2i(inside(at.x, size.x), inside(at.y, size.y)), 0);
}\n${borderShader(border)}`,
      bindings: { source: { texture: source }, shift: { uniform: { i32: { pixels: by } } } },
      samples: pixels.width * pixels.height,
    });
    const sources = request.varying ? [INPUT, BLUR_MAP] : [INPUT];
    const names = Object.fromEntries([...sources, OUTPUT].map((name) => [name, `padded ${name}`]));
    const padded = Object.keys(names).map((
      name,
    ) => [names[name], { ...textureOf(inner, name), isData: true }]);
    return {
      ...inner,
      ...{ width, height, format, textures: { ...inner.textures, ...Object.fromEntries(padded) } },
      passes: [
        ...sources.map((name) => shifted(name, names[name]!, -margin, size)),
        ...renamed(inner.passes, names),
        shifted(names[OUTPUT]!, OUTPUT, margin, request),
      ],
    };
  };
}
