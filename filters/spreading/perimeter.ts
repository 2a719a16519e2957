import { dispatchCovering } from "../../gpu/plan.ts";
import { FOLDED_BORDERS } from "../borders.ts";
import type { Filter } from "../filter.ts";
import { KOSLOFF } from "../sources.ts";
import { splitRows } from "../window.ts";
import { cellPass, FRACTION_BITS, integration, planByChannel, rowGrid } from "./accumulator.ts";
import { emittersOf } from "./emitters.ts";
import { DEFAULT_SHAPE, DELTA_BINDINGS, deltaTables } from "./psf_tables.ts";
import kernelIndex from "./shaders/kernel_index.wgsl" with { type: "text" };
import scatterPerimeter from "./shaders/scatter_perimeter.wgsl" with { type: "text" };

/** Spreading of flat shapes, at a cost that grows with the radius. */
export const spreadPerimeter: Filter = {
  id: "spread-perimeter",
  family: "spreading",
  summary:
    "Scatters the outline of each pixel's disc, or any flat shape, then integrates each row.",
  source: `${KOSLOFF}, §6.4`,
  takes: ["blurMap", "shape"],
  borders: FOLDED_BORDERS,
  shape: DEFAULT_SHAPE,
  plan(request) {
    const { buffers: tables, radius: reach, entries } = deltaTables(request);
    // Every pixel in the shape adds its own rounding, so a cell is finer by as many bits.
    const scale = 2 ** Math.min(40, FRACTION_BITS + 2 * Math.ceil(Math.log2(2 * reach + 1)));
    const grid = rowGrid(request, 1 / scale);
    const lit = { width: request.width + 2 * reach, height: request.height + 2 * reach };
    const deltasPerRow = entries * lit.width * request.height / lit.height;
    const options = { grid, weighted: Boolean(request.varying), tables };
    return planByChannel(request, options, (channel, plane) => [
      ...splitRows(lit, entries).map(({ firstRow, rows }) =>
        cellPass("scatter", emittersOf(request), {
          label: "scatter perimeters",
          code: scatterPerimeter + kernelIndex,
          integers: { WORDS: grid.words },
          bindings: DELTA_BINDINGS,
          uniform: { i32: { reach, firstRow, channel }, f32: { scale } },
          ...dispatchCovering({ width: lit.width, height: rows }),
          samples: rows * (lit.width + deltasPerRow),
          writes: rows * deltasPerRow,
        })
      ),
      integration(request, grid, "rows", plane),
    ]);
  },
};
