/**
 * Borders for filters whose shaders load texels, where no sampler gives one.
 *
 * @module
 */
import { BLUR_MAP, INPUT, OUTPUT, type Pass, textureOf } from "../gpu/plan.ts";
import { withTexturesRenamed } from "../gpu/with_formats.ts";
import type { Border } from "../image/border.ts";
import type { Size } from "../image/image.ts";
import inside from "./border.wgsl" with { type: "text" };
import type { Filter } from "./filter.ts";

/** The borders in which every pixel outside the image is one inside it. */
export const FOLDED_BORDERS: readonly Border[] = ["mirror", "clamp", "repeat"];

/** Whether a border is periodic, so that a blurred image continues outside as the sharp one did. */
export function isPeriodic(border: Border): boolean {
  return border === "mirror" || border === "repeat";
}

/** The WGSL that defines `inside(index, length)` for a border. A transparent border is clamped. */
export function borderShader(border: Border = "mirror"): string {
  const folded = border === "transparent" ? "clamp" : border;
  return `${inside}const BORDER = ${FOLDED_BORDERS.indexOf(folded)};\n`;
}

/** How far a filter's light reaches, in σ, as far as its border shows. */
const REACH_SIGMAS = 4;

const SHIFT_SHADER = `@fragment fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let at = vec2i(position.xy) + shift.pixels;
  let size = vec2i(textureDimensions(source));
  return textureLoad(source, vec2i(inside(at.x, size.x), inside(at.y, size.y)), 0);
}\n`;

/** A pass that fills `target`, of `size`, from `source` read `pixels` to the right and down. */
function shiftPass(
  source: string,
  target: string,
  { pixels, size, border }: { pixels: number; size: Size; border: Border },
): Pass {
  return {
    kind: "fragment",
    label: `${source} to ${target}`,
    targets: [target],
    code: SHIFT_SHADER + borderShader(border),
    bindings: { source: { texture: source }, shift: { uniform: { i32: { pixels } } } },
    samples: size.width * size.height,
  };
}

/**
 * Gives any border to a filter whose reduced levels can only mirror. It runs on a copy of the image
 * with a margin, which is cut off again.
 */
export function withMargin(plan: Filter["plan"]): Filter["plan"] {
  return (request) => {
    const { width, height, format, border = "mirror" } = request;
    if (border === "mirror") return plan(request);
    const margin = Math.ceil(REACH_SIGMAS * request.sigma);
    const size = { width: width + 2 * margin, height: height + 2 * margin };
    const inner = plan({ ...request, ...size, border: "mirror" });

    const sources = request.varying ? [INPUT, BLUR_MAP] : [INPUT];
    const paddedNames: Record<string, string> = {};
    const textures = { ...inner.textures };
    for (const name of [...sources, OUTPUT]) {
      const paddedName = `padded ${name}`;
      paddedNames[name] = paddedName;
      textures[paddedName] = { ...textureOf(inner, name), isData: true };
    }
    const pad = sources.map((name) =>
      shiftPass(name, paddedNames[name]!, { pixels: -margin, size, border })
    );
    const crop = shiftPass(paddedNames[OUTPUT]!, OUTPUT, { pixels: margin, size: request, border });
    const passes = [...pad, ...withTexturesRenamed(inner.passes, paddedNames), crop];
    return { ...inner, width, height, format, textures, passes };
  };
}
