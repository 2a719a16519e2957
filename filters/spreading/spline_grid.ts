/**
 * Any kernel as a small grid of tents (Kosloff 2010, §6.3.3). Neighbouring tents share their deltas, so
 * the cost is that of the grid, whatever the size. Detail finer than the grid is lost.
 *
 * @module
 */
import { Matrix, solve } from "ml-matrix";
import { dispatchCovering } from "../../gpu/plan.ts";
import type { Kernel } from "../../image/kernel.ts";
import type { Shape } from "../../image/shapes.ts";
import { range } from "../../support/numbers.ts";
import { FOLDED_BORDERS } from "../borders.ts";
import type { Filter } from "../filter.ts";
import { KOSLOFF } from "../sources.ts";
import { halfGaussian } from "../taps/patterns.ts";
import {
  cellPass,
  type Grid,
  integration,
  OVERLAP_BITS,
  planByChannel,
  SCALE,
  VALUE_BITS,
  wordsFor,
} from "./accumulator.ts";
import { emittersOf } from "./emitters.ts";
import { cachedTables } from "./psf_tables.ts";
import kernelIndex from "./shaders/kernel_index.wgsl" with { type: "text" };
import scatterGrid from "./shaders/scatter_grid.wgsl" with { type: "text" };

/** Tents on each side of the middle one. A Gaussian is smooth, and needs fewer. */
const HALF = { gaussian: 2, shape: 3 };
/** The distance between a Gaussian's tents, in σ. */
const GAUSSIAN_SPACING = 1;
/** An amplitude times a delta must fit in an `i32`. */
const AMPLITUDE_BITS = 16;
const MAX_DELTA = 2 ** (31 - AMPLITUDE_BITS) - 16;

/** Tents `spacing` pixels apart, with `half` on each side of the middle, and their heights by row. */
export interface TentGrid {
  spacing: number;
  half: number;
  heights: number[][];
}

/** The tents that are closest to a shape, or else to the Gaussian, in least squares. */
export function tentGrid(sigma: number, shape?: Shape): TentGrid {
  return shape ? kernelTents(shape.kernel(sigma)) : gaussianTents(sigma);
}

function kernelTents({ radius, weights }: Kernel): TentGrid {
  const spacing = Math.max(1, Math.ceil(radius / (HALF.shape + 0.5)));
  const half = Math.min(Math.ceil(radius / spacing), HALF.shape);
  const fit = fitMatrix(radius, spacing, half);
  const side = 2 * radius + 1;
  const fitted = fit.mmul(Matrix.from1DArray(side, side, weights)).mmul(fit.transpose());
  // A negative tent would ring, and leave a dark halo round a bright light.
  const heights = fitted.to2DArray().map((row) => row.map((height) => Math.max(0, height)));
  return { spacing, half, heights };
}

function gaussianTents(sigma: number): TentGrid {
  const radius = Math.ceil(4 * sigma);
  const spacing = Math.max(1, Math.ceil(GAUSSIAN_SPACING * sigma - 0.25));
  const maxHalf = spacing === 1 ? HALF.gaussian + 1 : HALF.gaussian;
  const half = Math.min(Math.ceil(radius / spacing), maxHalf);
  const side = halfGaussian(sigma, radius);
  const weights = Matrix.columnVector([...side.slice(1).reverse(), ...side]);
  const row = fitMatrix(radius, spacing, half).mmul(weights);
  return { spacing, half, heights: row.mmul(row.transpose()).to2DArray() };
}

/** The fit separates by axis. This matrix takes a row of weights to a row of tents' heights. */
function fitMatrix(radius: number, spacing: number, half: number): Matrix {
  const reach = Math.max(radius, (half + 1) * spacing);
  const tentAt = (x: number, tent: number): number =>
    Math.max(0, 1 - Math.abs((x - reach) / spacing - tent + half));
  const tents = new Matrix(
    range(2 * reach + 1).map((x) => range(2 * half + 1).map((tent) => tentAt(x, tent))),
  );
  const pseudoInverse = solve(tents.transpose().mmul(tents), tents.transpose());
  return pseudoInverse.subMatrix(0, 2 * half, reach - radius, reach + radius);
}

/** The second difference of a grid along both axes, which is two wider. */
function deltasOf(heights: number[][]): number[] {
  const heightAt = (x: number, y: number): number => heights[y]?.[x] ?? 0;
  const across = (x: number, y: number): number =>
    heightAt(x, y) - 2 * heightAt(x - 1, y) + heightAt(x - 2, y);
  const places = range(heights.length + 2);
  return places.flatMap((y) =>
    places.map((x) => across(x, y) - 2 * across(x, y - 1) + across(x, y - 2))
  );
}

/** Heights are rounded before they are differenced, so that the deltas cancel exactly. */
const gridTables = cachedTables((_, sigmas, { shape }) => {
  const deltas: number[] = [];
  const grids = sigmas.map((sigma) => {
    const { spacing, half, heights } = tentGrid(sigma, shape);
    const unit = half === 0 ? 1 : MAX_DELTA / Math.max(...deltasOf(heights).map(Math.abs));
    const whole = heights.map((row) => row.map((height) => Math.round(unit * height)));
    const first = deltas.length;
    deltas.push(...deltasOf(whole));
    return { spacing, half, first, total: whole.flat().reduce((a, b) => a + b) * spacing ** 4 };
  });
  const largest = Math.max(...grids.map(({ total }) => total));
  const kernels = grids.flatMap((
    grid,
  ) => [grid.spacing, grid.half, grid.first, largest / grid.total]);
  return {
    buffers: {
      kernels: { data: Float32Array.from(kernels) },
      deltas: { data: Int32Array.from(deltas) },
    },
    reach: Math.max(...grids.map(({ spacing, half }) => (half + 1) * spacing - 1)),
    count: (2 * grids.at(-1)!.half + 3) ** 2,
    largest,
  };
});

/** Spreading of any smooth kernel, at a constant cost. */
export const spreadSpline: Filter = {
  id: "spread-spline",
  family: "spreading",
  summary:
    "Scatters the Gaussian as a grid of 5×5 tents, or any shape as 7×7, then integrates twice.",
  source: `${KOSLOFF}, §6.3.3`,
  takes: ["blurMap", "shape"],
  borders: FOLDED_BORDERS,
  plan(request) {
    const { buffers: tables, reach, count, largest } = gridTables(request);
    const weighted = Boolean(request.varying);
    const words = wordsFor(VALUE_BITS + Math.log2(largest) + OVERLAP_BITS);
    const width = request.width + 2 * reach;
    const height = request.height + 2 * reach;
    const grid: Grid = {
      width,
      height,
      lead: 2 * reach,
      order: 2,
      words,
      sumWords: words,
      unit: 1 / SCALE / largest,
    };
    return planByChannel(request, { grid, weighted, tables }, (channel, plane) => {
      const scattered = count * (request.width + reach) * (request.height + reach);
      return [
        cellPass("scatter", emittersOf(request), {
          label: "scatter deltas",
          code: scatterGrid + kernelIndex,
          integers: { WORDS: words, AMPLITUDE_BITS },
          bindings: {
            kernels: { buffer: "kernels", element: "vec4f" },
            deltas: { buffer: "deltas", element: "i32" },
          },
          uniform: { i32: { width, height, reach, channel }, f32: { scale: SCALE } },
          ...dispatchCovering(grid),
          samples: width * height * count,
          writes: 2 * scattered,
        }),
        integration(request, grid, "rows"),
        integration(request, grid, "columns", plane),
      ];
    });
  },
};
