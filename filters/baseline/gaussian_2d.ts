import { type ComputePass, covering, INPUT, OUTPUT } from "../../gpu/plan.ts";
import type { Filter } from "../filter.ts";
import mirror from "../mirror.wgsl" with { type: "text" };
import { gaussianWeights } from "../taps/patterns.ts";
import { splitWindow } from "../window.ts";
import shader from "./gaussian_2d.wgsl" with { type: "text" };

/** The direct 2D convolution. */
export const gaussian2d: Filter = {
  id: "gaussian-2d",
  family: "baseline",
  summary: "The Gaussian cut at 3σ, by brute force: one sample for every pixel of its square.",
  plan({ width, height, format, sigma }) {
    const weights = Float32Array.from(gaussianWeights(sigma));
    const radius = (weights.length - 1) / 2;
    const pieces = splitWindow({ width, height }, radius);
    const passes = pieces.map(({ label, firstRow, rows, top, bottom }): ComputePass => ({
      kind: "compute",
      label,
      code: shader + mirror,
      bindings: {
        image: { texture: INPUT },
        blurred: { storageTexture: OUTPUT },
        weights: { buffer: "weights", element: "f32" },
        sums: { buffer: "sums", element: "vec4f", writable: true },
        window: { uniform: { i32: { radius, firstRow, top, bottom } } },
      },
      ...covering({ width, height: rows }),
      samples: 2 * width * rows * weights.length * (bottom - top),
      writes: 2 * width * rows,
    }));
    const buffers = { weights: { data: weights }, sums: { bytes: 16 * width * pieces[0]!.rows } };
    return { width, height, format, buffers, passes };
  },
};
