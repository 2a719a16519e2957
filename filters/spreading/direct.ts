import { type ComputePass, covering, OUTPUT, type Plan } from "../../gpu/plan.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { KOSLOFF } from "../sources.ts";
import { splitWindow } from "../window.ts";
import { emitterShader, emittersOf, type Snippet } from "./emitters.ts";
import { denseTables } from "./psf_tables.ts";
import direct from "./shaders/direct.wgsl" with { type: "text" };
import gaussian from "./shaders/gaussian.wgsl" with { type: "text" };
import psfGaussian from "./shaders/psf_gaussian.wgsl" with { type: "text" };
import ladder from "./shaders/psf_ladder.wgsl" with { type: "text" };
import psfTable from "./shaders/psf_table.wgsl" with { type: "text" };

/** Where the widest Gaussian is cut, in σ. At 4, the square edge shows around an HDR light. */
const CUT = 5;

/** What gives a shader `psf(sigma, offset)`. */
function psfFor(request: BlurRequest): Snippet & Pick<Plan, "buffers"> & { radius: number } {
  if (!request.shape) {
    return { code: psfGaussian + gaussian, bindings: {}, radius: Math.ceil(CUT * request.sigma) };
  }
  const bindings = {
    rungs: { buffer: "rungs", element: "vec2i" },
    weights: { buffer: "weights", element: "f32" },
  };
  return { code: psfTable + ladder, bindings, ...denseTables(request) };
}

/** Brute-force spreading, of any kernel. */
export const spreadDirect: Filter = {
  id: "spread-direct",
  family: "spreading",
  summary: "Spreads every pixel's whole Gaussian, or any shape, by brute force.",
  source: `${KOSLOFF}, chapter 5`,
  takes: ["blurMap", "shape"],
  plan(request) {
    const { width, height, format, varying, shape } = request;
    const [source, psf] = [emitterShader(emittersOf(request)), psfFor(request)];
    const { radius } = psf;
    const pieces = splitWindow(request, radius);
    const reads = 1 + (varying ? 1 : 0) + (shape ? 2 : 0);
    const passes = pieces.map(({ label, firstRow, rows, top, bottom }): ComputePass => ({
      kind: "compute",
      label,
      code: direct + psf.code + source.code,
      bindings: {
        ...source.bindings,
        ...psf.bindings,
        blurred: { storageTexture: OUTPUT },
        sums: { buffer: "sums", element: "vec4f", writable: true },
        totals: { buffer: "totals", element: "f32", writable: true },
        window: { uniform: { i32: { radius, firstRow, top, bottom } } },
      },
      ...covering({ width, height: rows }),
      samples: reads * width * rows * (2 * radius + 1) * (bottom - top),
      writes: 3 * width * rows,
    }));
    const tile = width * pieces[0]!.rows;
    const buffers = { ...psf.buffers, sums: { bytes: 16 * tile }, totals: { bytes: 4 * tile } };
    return { width, height, format, buffers, passes };
  },
};
