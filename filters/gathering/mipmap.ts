import { INPUT, OUTPUT, type Pass, type TextureSpec } from "../../gpu/plan.ts";
import { range } from "../../support/numbers.ts";
import { FOLDED_BORDERS } from "../borders.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { emitterShader, emittersOf } from "../spreading/emitters.ts";

/** Level L of a mip chain is σ 2^L / 2. Below level 1, the two are mixed to have the variance. */
const SHADER = `@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let sigma = blurAt(vec2i(position.xy)).x;
  let level = min(select(log2(2.0 * sigma), sigma * sigma, sigma < 1.0), TOP);
  let uv = position.xy / vec2f(textureDimensions(image));
  return mix(sampleLevel(i32(level), uv), sampleLevel(i32(level) + 1, uv), fract(level));
}
`;

/** The WGSL that defines `sampleLevel(level, uv)`, for the image and the reduced levels in order. */
function sampleLevelShader(reduced: string[]): string {
  const cases = ["image", ...reduced].map((texture, level) => {
    const selector = level < reduced.length ? level : "default";
    return `    case ${selector}: { return textureSampleLevel(${texture}, bilinear, uv, 0.0); }\n`;
  });
  const body = cases.join("");
  return `fn sampleLevel(level: i32, uv: vec2f) -> vec4f {\n  switch level {\n${body}  }\n}\n`;
}

/** As in a texture's own chain, each level is stretched over the whole image. */
function levelSpec({ width, height, format }: BlurRequest, level: number): TextureSpec {
  const size = {
    width: Math.max(1, Math.round(width / 2 ** level)),
    height: Math.max(1, Math.round(height / 2 ** level)),
  };
  return { ...size, format, scale: width / size.width, scaleY: height / size.height };
}

/** The usual cheap depth of field, which Kosloff 2010 holds his filters against. */
export const gatherMipmap: Filter = {
  id: "gather-mipmap",
  family: "gathering",
  summary: "Builds a mip chain, and samples it trilinearly at the level of each pixel's own σ.",
  source: "Williams 1983, Pyramidal parametrics",
  takes: ["blurMap"],
  varying: "gather",
  borders: FOLDED_BORDERS,
  plan(request) {
    const { width, height, format, sigma } = request;
    const top = Math.max(1, Math.ceil(Math.log2(2 * sigma)));
    const levels = range(top).map((index) => `level${index + 1}`);
    const textures = Object.fromEntries(
      levels.map((name, index) => [name, levelSpec(request, index + 1)]),
    );
    const halvings = levels.map((target, index): Pass => ({
      kind: "taps",
      label: `halve to ${target}`,
      target,
      taps: [{ source: levels[index - 1] ?? INPUT, dx: 0, dy: 0, weight: 1 }],
    }));
    const source = emitterShader(emittersOf(request));
    const gather: Pass = {
      kind: "fragment",
      label: "sample the mip chain",
      targets: [OUTPUT],
      code: SHADER + sampleLevelShader(levels) + source.code,
      constants: { TOP: top },
      bindings: {
        ...source.bindings,
        ...Object.fromEntries(levels.map((texture) => [texture, { texture }])),
        bilinear: { sampler: "linear" },
      },
      samples: width * height * (request.varying ? 3 : 2),
    };
    return {
      width,
      height,
      format,
      textures,
      passes: [...halvings, gather],
    };
  },
};
