import { INPUT, type Plan } from "../../gpu/plan.ts";
import { floatLiteral } from "../../gpu/tap_shader.ts";
import { range } from "../../support/numbers.ts";
import type { BlurRequest } from "../filter.ts";
import { emitterShader } from "../spreading/emitters.ts";
import { Layers } from "../spreading/layers.ts";
import { bandOf, topLevel } from "../spreading/pyramid.ts";
import gaussian from "../spreading/shaders/gaussian.wgsl" with { type: "text" };
import gatherLevels from "./gather_levels.wgsl" with { type: "text" };
import { GATHERED, type Sites } from "./sites.ts";

/** Builds a Gaussian pyramid of the image, and gathers from it at the sites. */
export function gatherByPyramid(
  request: BlurRequest,
  { gathering, side }: Sites,
): Pick<Plan, "textures" | "passes"> {
  const layers = new Layers(request, { ...gathering, image: INPUT, map: undefined }, "level");
  const levels = [layers.input];
  for (const level of range(topLevel(gathering.maxSigma))) {
    levels.push(layers.keep(layers.blur(levels[level]!, layers.sizeAt(2 << level), 2 ** level)));
  }
  const terms = levels.map((_, level) => {
    const band = Object.values(bandOf(level)).map(floatLiteral);
    return `fromLevel(level${level}, position, ${2 ** level}.0, shareOf(sigma, vec3f(${band})))`;
  });
  const source = emitterShader(gathering);
  const { textures, passes } = layers.parts;
  return {
    textures,
    passes: [...passes, {
      kind: "fragment",
      label: "gather at the sites",
      targets: [GATHERED],
      code: `${gatherLevels}${gaussian}${source.code}
fn fromLevels(position: vec2f, sigma: f32) -> vec4f { return ${terms.join(" + ")}; }`,
      bindings: {
        ...source.bindings,
        ...Object.fromEntries(
          levels.map(({ name }, level) => [`level${level}`, { texture: name }]),
        ),
      },
      samples: request.width * request.height * (2 + 2 * 49 / side ** 2),
    }],
  };
}
