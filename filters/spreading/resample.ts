import type { FragmentPass } from "../../gpu/plan.ts";
import type { Size } from "../../image/image.ts";
import finite from "../finite.wgsl" with { type: "text" };
import mirror from "../mirror.wgsl" with { type: "text" };
import shader from "./resample.wgsl" with { type: "text" };

/** A texture that is stretched over the whole image, so that it mirrors where the image does. */
export interface Layer extends Size {
  name: string;
}

/** A pass that resamples `from` along one axis through a Gaussian of σ source texels, cut at 3σ. */
export function resample(
  from: Layer,
  to: Layer,
  axis: "width" | "height",
  sigma: number,
): FragmentPass {
  // Whole steps put texels exactly on the cut; the margin keeps rounding from dropping one side.
  const radius = Math.max(3 * sigma, 1) + 0.01;
  return {
    kind: "fragment",
    label: `${from.name} to ${to.name}`,
    targets: [to.name],
    code: shader + mirror + finite,
    constants: { AXIS: axis === "width" ? 0 : 1 },
    bindings: {
      image: { texture: from.name },
      kernel: {
        uniform: {
          f32: { step: from[axis] / to[axis], radius, falloff: -0.5 * Math.LOG2E / sigma ** 2 },
        },
      },
    },
    samples: to.width * to.height *
      (from[axis] === to[axis] ? 2 * Math.floor(radius) + 1 : 2 * radius),
  };
}
