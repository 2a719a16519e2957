import { INPUT, OUTPUT, type Pass, type TextureSpec } from "../../gpu/plan.ts";
import { range } from "../../support/numbers.ts";
import { FOLDED_BORDERS } from "../borders.ts";
import type { Filter } from "../filter.ts";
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

/** The usual cheap depth of field, which Kosloff 2010 holds his filters against. */
export const gatherMipmap: Filter = {
  id: "gather-mipmap",
  family: "gathering",
  summary: "Builds a mip chain, and samples it trilinearly at the level of each pixel's own σ.",
  source: "Williams 1983, Pyramidal parametrics",
  takes: ["blurMap"],
  borders: FOLDED_BORDERS,
  plan(request) {
    const { width, height, format, sigma } = request;
    const top = Math.max(1, Math.ceil(Math.log2(2 * sigma)));
    const names = range(top + 1).map((level) => level === 0 ? INPUT : `level${level}`);
    // As in a texture's own chain, each level is stretched over the whole image.
    const textures = names.slice(1).map((name, n): [string, TextureSpec] => {
      const size = {
        width: Math.max(1, Math.round(width / (2 << n))),
        height: Math.max(1, Math.round(height / (2 << n))),
      };
      return [name, { ...size, format, scale: width / size.width, scaleY: height / size.height }];
    });
    const halvings = names.slice(1).map((target, n): Pass => (
      {
        kind: "taps",
        label: `halve to ${target}`,
        target,
        taps: [{ source: names[n]!, dx: 0, dy: 0, weight: 1 }],
      }
    ));
    const cases = names.map((name, level) =>
      `    case ${level < top ? level : "default"}: { return textureSampleLevel(${
        level ? name : "image"
      }, bilinear, uv, 0.0); }\n`
    );
    const source = emitterShader(emittersOf(request));
    const gather: Pass = {
      kind: "fragment",
      label: "sample the mip chain",
      targets: [OUTPUT],
      code: `${SHADER}fn sampleLevel(level: i32, uv: vec2f) -> vec4f {\n  switch level {\n${
        cases.join("")
      }  }\n}\n${source.code}`,
      constants: { TOP: top },
      bindings: {
        ...source.bindings,
        ...Object.fromEntries(textures.map(([texture]) => [texture, { texture }])),
        bilinear: { sampler: "linear" },
      },
      samples: width * height * (request.varying ? 3 : 2),
    };
    return {
      width,
      height,
      format,
      textures: Object.fromEntries(textures),
      passes: [...halvings, gather],
    };
  },
};
