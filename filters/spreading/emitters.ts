import { type Binding, BLUR_MAP, INPUT } from "../../gpu/plan.ts";
import type { Border } from "../../image/border.ts";
import { borderShader } from "../borders.ts";
import type { BlurRequest } from "../filter.ts";
import finite from "../finite.wgsl" with { type: "text" };
import emitter from "./shaders/emitter.wgsl" with { type: "text" };

/** The pixels that a filter spreads, and how far. */
export interface Emitters {
  /** The texture of colours. */
  image: string;
  /** The texture with each pixel's σ in red and its weight in alpha. Without it, σ is uniform. */
  map?: string;
  /** Reads σ from the map's green instead. */
  green?: boolean;
  /** The least σ of any pixel. */
  minSigma: number;
  /** The greatest σ of any pixel. */
  maxSigma: number;
  border?: Border;
}

/** WGSL, and the bindings that it reads. */
export interface Snippet {
  code: string;
  bindings: Record<string, Binding>;
}

/** The pixels of the request's own image. */
export function emittersOf({ sigma, varying, border }: BlurRequest): Emitters {
  return varying
    ? { image: INPUT, map: BLUR_MAP, minSigma: 0, maxSigma: sigma, border }
    : { image: INPUT, minSigma: sigma, maxSigma: sigma, border };
}

/** The WGSL that defines `emitterAt`, `blurAt`, `inside` and `isFinite`. */
export function emitterShader({ image, map, green, maxSigma, border }: Emitters): Snippet {
  const channels = green ? "ga" : "ra";
  const blur = map ? `textureLoad(blur, at, 0).${channels}` : "vec2f(blur.sigma, 1.0)";
  const blurAt = `fn blurAt(at: vec2i) -> vec2f { return ${blur}; }\n`;
  return {
    code: emitter + borderShader(border) + finite + blurAt,
    bindings: {
      image: { texture: image },
      blur: map ? { texture: map } : { uniform: { f32: { sigma: maxSigma } } },
    },
  };
}
