import { range } from "../../support/numbers.ts";
import type { Filter } from "../filter.ts";
import { halfGaussian } from "../taps/patterns.ts";
import { along, fullSize, type Row } from "./draws.ts";
import { modelFilter } from "./model.ts";

/** `GaussianBlurNode` of three.js 0.187, with its default of full resolution. Its `sigma` is not σ. */
export const threejs: Filter = modelFilter({
  id: "threejs",
  summary:
    "A model of three.js's GaussianBlurNode: across and down at full size, one read a pixel.",
  source: "mrdoob/three.js, GaussianBlurNode.js",
  borders: ["clamp"],
  parameter: { name: "sigma", min: 0.01, max: 400 },
  draws(parameter, frame) {
    const size = 3 + 2 * parameter;
    const half = halfGaussian(size / 3, Math.ceil(size) - 1);
    const radius = half.length - 1;
    const row: Row = range(2 * radius + 1).map((n) => [n - radius, half[Math.abs(n - radius)]!]);
    return [along("x", fullSize(frame), row), along("y", fullSize(frame), row)];
  },
});
