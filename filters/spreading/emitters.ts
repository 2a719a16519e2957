import { type Binding, INPUT } from "../../gpu/plan.ts";
import type { BlurRequest } from "../filter.ts";
import finite from "../finite.wgsl" with { type: "text" };
import mirror from "../mirror.wgsl" with { type: "text" };
import emitter from "./emitter.wgsl" with { type: "text" };

/** The pixels that a filter spreads, and how far. */
export interface Emitters {
  /** The texture of colours. */
  image: string;
  /** The texture with each pixel's σ in red and its weight in alpha. Without it, σ is uniform. */
  map?: string;
  /** The largest σ of any pixel. */
  maxSigma: number;
}

/** The pixels of the request's own image. */
export function emittersOf(request: BlurRequest): Emitters {
  return { image: INPUT, maxSigma: request.sigma };
}

/** The WGSL and bindings that give a shader `emitterAt`. */
export function emitterShader(
  { image, map, maxSigma }: Emitters,
): { code: string; bindings: Record<string, Binding> } {
  const blur = map ? "textureLoad(blur, at, 0).ra" : "vec2f(blur.sigma, 1.0)";
  return {
    code: `${emitter}${mirror}${finite}fn blurAt(at: vec2i) -> vec2f { return ${blur}; }\n`,
    bindings: {
      image: { texture: image },
      blur: map ? { texture: map } : { uniform: { f32: { sigma: maxSigma } } },
    },
  };
}
