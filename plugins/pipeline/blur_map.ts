/**
 * The source `blurMap`: the case's σ at each pixel, in a shader's own units and channels, and in a
 * format that every adapter samples bilinearly.
 *
 * @module
 */
import type { BlurRequest } from "../../filters/filter.ts";
import { BLUR_MAP, type FragmentPass, type TextureSpec } from "../../gpu/plan.ts";
import { FORMAT_FACTS } from "../../image/formats.ts";
import { InputError } from "../../support/errors.ts";
import { sizeVariables } from "../declarations.ts";
import { evaluate } from "./expression.ts";
import { WGSL_FUNCTIONS, wgslOf } from "./expression_wgsl.ts";
import type { PipelineFile } from "./file.ts";

/** The plan's texture that the source `blurMap` stands for. */
export const ADAPTED_MAP = "blur map, as the shader takes it";

/** Stands for a largest σ of 0, so that a share of it is 0. */
const LEAST_SIGMA = 1e-9;
/** What a channel that does not hold the value has, as in a texture that lacks the channel. */
const BLANK_TEXEL = { r: "0.0", g: "0.0", b: "0.0", a: "1.0" };

/** The adapted map, and the pass that fills it. */
export interface AdaptedMap {
  texture: TextureSpec;
  pass: FragmentPass;
}

/** The map that a file's `blurMap` key describes. With no map, every pixel has the request's σ. */
export function adaptedMap(key: PipelineFile["blurMap"], request: BlurRequest): AdaptedMap {
  const { value = "pixelSigma", channels = "r", format = "rgba16float" } = typeof key === "object"
    ? key
    : { value: key };
  const { width, height, varying } = request;
  const sigma = Math.max(request.sigma, LEAST_SIGMA);
  const variables = { sigma, ...sizeVariables(request) };
  const { max, isFloat } = FORMAT_FACTS[format];
  for (const pixelSigma of [0, sigma / 2, sigma]) {
    const stored = evaluate(value, { pixelSigma, ...variables });
    if (Math.fround(stored) <= max && (isFloat || stored >= 0)) continue;
    throw new InputError(
      `it comes to ${stored} at σ ${pixelSigma}, which ${format} cannot hold. ` +
        'For a mask from 0 to 1, write "pixelSigma / sigma"',
    );
  }

  const texel = Object.entries(BLANK_TEXEL)
    .map(([channel, blank]) => channels.includes(channel) ? "value" : blank);
  const code = `${WGSL_FUNCTIONS}
@fragment fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixelSigma = ${varying ? "textureLoad(sigmas, vec2i(position.xy), 0).r" : "given.sigma"};
  let value = ${wgslOf(value, (name) => name === "pixelSigma" ? name : `given.${name}`)};
  return vec4f(${texel.join(", ")});
}`;
  return {
    texture: { width, height, format, isData: true },
    pass: {
      kind: "fragment",
      label: "prepare the blur map",
      targets: [ADAPTED_MAP],
      isSetup: true,
      code,
      bindings: {
        given: { uniform: { f32: variables } },
        ...varying && { sigmas: { texture: BLUR_MAP } },
      },
    },
  };
}
