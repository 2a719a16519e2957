import { OUTPUT, type Plan } from "../../gpu/plan.ts";
import { FOLDED_BORDERS } from "../borders.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { KOSLOFF } from "../sources.ts";
import { windowPasses } from "../window.ts";
import { emitterShader, emittersOf, type Snippet } from "./emitters.ts";
import { denseTables } from "./psf_tables.ts";
import direct from "./shaders/direct.wgsl" with { type: "text" };
import gaussian from "./shaders/gaussian.wgsl" with { type: "text" };
import kernelIndex from "./shaders/kernel_index.wgsl" with { type: "text" };
import psfGaussian from "./shaders/psf_gaussian.wgsl" with { type: "text" };
import psfTable from "./shaders/psf_table.wgsl" with { type: "text" };

/** Where the widest Gaussian is cut, in σ. At 4, the square edge shows around an HDR light. */
const CUT_SIGMAS = 5;

/** An invocation has this many pixels of a row, which share their reads. */
const PIXELS_EACH = 4;

/** The WGSL that defines `psf(sigma, dx, dy)`, for four dx at once. */
function psfFor(request: BlurRequest): Snippet & Pick<Plan, "buffers"> & { radius: number } {
  if (!request.shape) {
    return {
      code: psfGaussian + gaussian,
      bindings: {},
      radius: Math.ceil(CUT_SIGMAS * request.sigma),
    };
  }
  const bindings = {
    kernels: { buffer: "kernels", element: "vec2i" },
    weights: { buffer: "weights", element: "f32" },
  };
  return { code: psfTable + kernelIndex, bindings, ...denseTables(request) };
}

/** Brute-force spreading, of any kernel. */
export const spreadDirect: Filter = {
  id: "spread-direct",
  family: "spreading",
  summary: "Spreading's exact result for the Gaussian or any shape, gathered by brute force.",
  source: `${KOSLOFF}, chapter 5`,
  takes: ["blurMap", "shape"],
  borders: FOLDED_BORDERS,
  plan(request) {
    const { width, height, format, varying, shape } = request;
    const source = emitterShader(emittersOf(request));
    const psf = psfFor(request);
    const mapReads = varying ? 1 : 0;
    const tableReads = shape ? 1 + PIXELS_EACH : 0;
    const { passes, tilePixels } = windowPasses(request, [psf.radius], {
      code: direct + psf.code + source.code,
      bindings: {
        ...source.bindings,
        ...psf.bindings,
        blurred: { storageTexture: OUTPUT },
        sums: { buffer: "sums", element: "vec4f", writable: true },
        totals: { buffer: "totals", element: "f32", writable: true },
      },
      pixelsEach: PIXELS_EACH,
      reads: (1 + mapReads + tableReads) / PIXELS_EACH,
      writes: 3,
    });
    const scratch = { sums: { bytes: 16 * tilePixels }, totals: { bytes: 4 * tilePixels } };
    return { width, height, format, buffers: { ...psf.buffers, ...scratch }, passes };
  },
};
