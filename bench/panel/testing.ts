/** Small filters with known answers, for the tests of regions, ramps and blooms. */
import type { BlurRequest, Filter } from "../../filters/filter.ts";
import { type FragmentPass, INPUT, OUTPUT, type Plan } from "../../gpu/plan.ts";

/** WGSL expressions that change a Gaussian pass. They may use `uv`, `at` and `given`. */
export interface Variation {
  /** σ at this pixel. */
  sigma?: string;
  /** What a tap gives, from the `texel` that it read. */
  tap?: string;
  /** What is written, from the `blurred` value and the `sharp` input. */
  result?: string;
}

/** A Gaussian of the request's parameter, or else its σ, across and then down. It clamps. */
export function gaussianPlan(
  { width, height, format, sigma, parameter = sigma }: BlurRequest,
  across: Variation & Partial<FragmentPass> = {},
  down: Variation & Partial<FragmentPass> = {},
): Plan {
  const pass = (source: string, target: string, step: string, changes: Variation): FragmentPass => {
    const { sigma = "given.sigma", tap = "texel", result = "blurred", ...fields } = changes;
    const code = `@fragment fn main(@builtin(position) position: vec4f, @location(0) uv: vec2f)
      -> @location(0) vec4f {
      let at = vec2i(position.xy);
      let sigma = max(1e-3, ${sigma});
      let reach = i32(ceil(4.5 * sigma));
      var sum = vec4f(0.0);
      var total = 0.0;
      for (var i = -reach; i <= reach; i++) {
        let last = vec2i(textureDimensions(image)) - 1;
        let texel = textureLoad(image, clamp(at + i * ${step}, vec2i(0), last), 0);
        let weight = exp(-0.5 * f32(i * i) / (sigma * sigma));
        sum += weight * (${tap});
        total += weight;
      }
      let blurred = sum / total;
      let sharp = textureLoad(original, at, 0);
      return ${result};
    }`;
    const bindings = {
      image: { texture: source },
      original: { texture: INPUT },
      given: { uniform: { f32: { sigma: parameter } } },
    };
    // The estimate spares each test the compiling of a copy that counts.
    const samples = 10 * parameter * width * height;
    return {
      kind: "fragment",
      label: target,
      targets: [target],
      code,
      bindings,
      samples,
      ...fields,
    };
  };
  return {
    width,
    height,
    format,
    border: "clamp",
    textures: { across: { width, height, format } },
    passes: [
      pass(INPUT, "across", "vec2i(1, 0)", across),
      pass("across", OUTPUT, "vec2i(0, 1)", down),
    ],
  };
}

/** A filter that clamps, with the given members. */
export function testFilter(members: Pick<Filter, "plan"> & Partial<Filter>): Filter {
  return { id: "test", family: "custom", summary: "", borders: ["clamp"], ...members };
}

/** A panel whose first pass draws `paddingPixels` above and below its region. */
export function paddedPanel(region: NonNullable<Filter["region"]>, paddingPixels: number): Filter {
  return testFilter({
    region,
    plan(request) {
      const scissor = request.region ?? region(request);
      const y = scissor.y - paddingPixels;
      const padded = { ...scissor, y, height: scissor.height + 2 * paddingPixels };
      return { ...gaussianPlan(request, { scissor: padded }, { scissor }), drawsOverInput: true };
    },
  });
}
