/** What the tests of the artefact measures share: a Gaussian that can be broken in one way. */
import type { Filter } from "../../filters/filter.ts";
import { INPUT, OUTPUT } from "../../gpu/plan.ts";
import type { Format } from "../../image/formats.ts";
import type { BenchContext } from "../context.ts";
import { contextPredicting } from "../testing.ts";
import { inspect } from "./inspect.ts";
import type { Artefacts } from "./measures.ts";

/** The device that the artefact tests share. */
export const context: BenchContext = await contextPredicting(1e-5);

/** WGSL expressions that replace parts of an exact Gaussian. */
export interface Faults {
  /** The σ to use, from `blur.sigma` and the image's `size`. */
  sigma?: string;
  /** The weight of the pixel at offset `d`, in units of `sigma`. */
  weight?: string;
  /** The colour at `p`, which may be outside the image. */
  fetch?: string;
  /** The output, from `mean` and `position`. */
  finish?: string;
}

/** A Gaussian by brute force, cut at 5σ. */
export function gaussianWith(faults: Faults = {}): Filter {
  const {
    sigma = "blur.sigma",
    weight = "exp(-0.5 * dot(d, d))",
    fetch = "mirrored(p)",
    finish = "mean",
  } = faults;
  const code = `
fn mirrored(p: vec2i) -> vec4f {
  let size = vec2i(textureDimensions(image));
  let phase = (p + 1024 * size) % (2 * size);
  return textureLoad(image, min(phase, 2 * size - 1 - phase), 0);
}

@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let size = vec2i(textureDimensions(image));
  let sigma = ${sigma};
  let radius = i32(5.0 * sigma + 0.5);
  var sum = vec4f();
  var total = 0.0;
  for (var y = -radius; y <= radius; y++) {
    for (var x = -radius; x <= radius; x++) {
      let d = vec2f(vec2i(x, y)) / sigma;
      let p = vec2i(position.xy) + vec2i(x, y);
      let weight = ${weight};
      sum += weight * (${fetch});
      total += weight;
    }
  }
  let mean = sum / total;
  return ${finish};
}`;
  return {
    id: "mine",
    family: "custom",
    summary: "A Gaussian for tests.",
    plan: ({ width, height, format, sigma }) => ({
      width,
      height,
      format,
      passes: [{
        kind: "fragment",
        label: "blur",
        targets: [OUTPUT],
        code,
        bindings: { image: { texture: INPUT }, blur: { uniform: { f32: { sigma } } } },
      }],
    }),
  };
}

/** Inspects a filter on the shared device. */
export function measure(
  filter: Filter,
  sigma: number,
  format: Format = "rgba32float",
): Promise<Artefacts> {
  return inspect(context, { filter, sigma, format });
}
