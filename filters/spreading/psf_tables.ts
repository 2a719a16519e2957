/**
 * A shape as tables for shaders, with one kernel for each size that a pixel can have. Under a blur
 * map, σ is rounded to 8 significant bits, which is at most 0.4%, and below 1/16 it is sharp.
 *
 * @module
 */
import type { BufferSpec } from "../../gpu/plan.ts";
import type { Kernel } from "../../image/kernel.ts";
import { type Shape, shapeNamed } from "../../image/shapes.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { range } from "../../support/numbers.ts";
import type { BlurRequest } from "../filter.ts";

/** What the perimeter filters draw unless they are given a shape. */
export const DEFAULT_SHAPE = "disc";
const SIZES_PER_OCTAVE = 128;
/** Each delta takes up to three turns of a loop, and lavapipe stops an invocation at 65,535. */
const MAX_DELTAS = 20_000;

/** Buffers for a plan, and the widest kernel among them. */
export interface Tables {
  buffers: Record<string, BufferSpec>;
  radius: number;
  /** The entries of the widest kernel. */
  entries: number;
}

/** The σ of each kernel, as `kernel_index.wgsl` counts them. */
function sigmasFor({ sigma, varying }: BlurRequest): number[] {
  if (!varying) return [sigma];
  const sigmas = [0];
  for (let size = 0; sigmas.at(-1)! < sigma; size++) {
    const octave = Math.floor(size / SIZES_PER_OCTAVE);
    sigmas.push(2 ** (octave - 4) * (1 + size % SIZES_PER_OCTAVE / SIZES_PER_OCTAVE));
  }
  return sigmas;
}

/** Remembers the last tables that `build` made, since a run plans one σ for many images in turn. */
export function cachedTables<Built>(
  build: (shape: Shape, sigmas: number[], request: BlurRequest) => Built,
): (request: BlurRequest) => Built {
  let last: { key: unknown[]; tables: Built } | undefined;
  return (request) => {
    const shape = request.shape ?? shapeNamed(DEFAULT_SHAPE);
    const key = [request.shape, request.sigma, request.varying];
    if (!last?.key.every((part, index) => part === key[index])) {
      last = { key, tables: build(shape, sigmasFor(request), request) };
    }
    return last.tables;
  };
}

function peakOf({ weights }: Kernel): number {
  return weights.reduce((a, b) => Math.max(a, b));
}

/**
 * Each row of a kernel as the places where its weight changes (Kosloff 2010, §6.4). `kernels` holds
 * the radius, the peak weight and the first of its `rows`; those index `steps`, which hold dx and
 * the weight from there on, as a share of the peak. Every row ends on a weight of 0.
 */
export const deltaTables = cachedTables((shape, sigmas) => {
  const kernels: number[] = [];
  const rows: number[] = [];
  const steps: number[] = [];
  let widest = { radius: 0, entries: 0 };
  for (const sigma of sigmas) {
    const kernel = shape.kernel(sigma);
    const { radius, weights } = kernel;
    const peak = peakOf(kernel);
    const first = steps.length;
    const side = 2 * radius + 1;
    kernels.push(radius, peak, rows.length, 0);
    for (const y of range(side)) {
      rows.push(steps.length / 2);
      let previous = 0;
      for (let x = 0; x <= side; x++) {
        const weight = x < side ? weights[y * side + x]! : 0;
        if (weight !== previous) steps.push(x - radius, weight / peak);
        previous = weight;
      }
    }
    widest = { radius, entries: (steps.length - first) / 2 };
    if (widest.entries > MAX_DELTAS) {
      throw new UnsupportedError(
        `"${shape.name}" changes weight over ${MAX_DELTAS} times at σ ${sigma}, so it is too far ` +
          "from flat for a perimeter; spread-direct takes any shape",
      );
    }
  }
  const buffers = {
    kernels: { data: Float32Array.from(kernels) },
    rows: { data: Int32Array.from([...rows, steps.length / 2]) },
    steps: { data: Float32Array.from(steps) },
  };
  return { buffers, ...widest };
});

/** Every weight of every kernel. `kernels` holds the radius and the index of the middle weight. */
export const denseTables = cachedTables((shape, sigmas, { capabilities }) => {
  const bytes = sigmas.reduce((sum, sigma) => sum + 4 * (2 * shape.extent * sigma + 2) ** 2, 0);
  if (bytes > capabilities.maxBufferBytes) {
    throw new UnsupportedError("its table of kernels is larger than this adapter can bind");
  }
  const weights = new Float32Array(Math.ceil(bytes / 4));
  const kernels: number[] = [];
  let end = 0;
  let widest = { radius: 0, entries: 0 };
  for (const sigma of sigmas) {
    const kernel = shape.kernel(sigma);
    const entries = kernel.weights.length;
    weights.set(kernel.weights, end);
    kernels.push(kernel.radius, end + (entries - 1) / 2);
    end += entries;
    widest = { radius: kernel.radius, entries };
  }
  return {
    buffers: { kernels: { data: Int32Array.from(kernels) }, weights: { data: weights } },
    ...widest,
  };
});

/** How a shader binds {@linkcode deltaTables}. */
export const DELTA_BINDINGS = {
  kernels: { buffer: "kernels", element: "vec4f" },
  rows: { buffer: "rows", element: "i32" },
  steps: { buffer: "steps", element: "vec2f" },
};
