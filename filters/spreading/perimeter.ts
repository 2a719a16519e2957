import { type ComputePass, covering } from "../../gpu/plan.ts";
import type { Filter } from "../filter.ts";
import { KOSLOFF } from "../sources.ts";
import { splitRows } from "../window.ts";
import { CELLS, FRACTION_BITS, integration, planByChannel, rowGrid } from "./accumulator.ts";
import { emitterShader, emittersOf } from "./emitters.ts";
import { DEFAULT_SHAPE, DELTA_BINDINGS, deltaTables } from "./psf_tables.ts";
import deposit from "./shaders/deposit.wgsl" with { type: "text" };
import ladder from "./shaders/psf_ladder.wgsl" with { type: "text" };
import scatterPerimeter from "./shaders/scatter_perimeter.wgsl" with { type: "text" };

/** Spreading of flat shapes, at a cost that grows with the radius. */
export const spreadPerimeter: Filter = {
  id: "spread-perimeter",
  family: "spreading",
  summary:
    "Scatters the outline of each pixel's disc, or any flat shape, then integrates each row.",
  source: `${KOSLOFF}, §6.4`,
  takes: ["blurMap", "shape"],
  shape: DEFAULT_SHAPE,
  plan(request) {
    const { buffers: tables, radius: reach, entries } = deltaTables(request);
    // Every pixel in the shape adds its own rounding, so a cell is finer by as many bits.
    const scale = 2 ** Math.min(40, FRACTION_BITS + 2 * Math.ceil(Math.log2(2 * reach + 1)));
    const grid = rowGrid(request, 1 / scale);
    const source = emitterShader(emittersOf(request));
    const lit = { width: request.width + 2 * reach, height: request.height + 2 * reach };
    const deltasPerRow = entries * lit.width * request.height / lit.height;
    const scatter = (channel: number): ComputePass[] =>
      splitRows(lit, entries).map(({ firstRow, rows }) => ({
        kind: "compute",
        label: "scatter perimeters",
        code: scatterPerimeter + ladder + deposit + source.code,
        constants: { WORDS: grid.words },
        bindings: {
          ...source.bindings,
          ...DELTA_BINDINGS,
          cells: { buffer: CELLS, element: "atomic<i32>", writable: true },
          grid: { uniform: { i32: { reach, firstRow, channel }, f32: { scale } } },
        },
        ...covering({ width: lit.width, height: rows }),
        samples: rows * (lit.width + deltasPerRow),
        writes: rows * deltasPerRow,
      }));
    return planByChannel(
      request,
      { grid, weighted: Boolean(request.varying), tables },
      (channel, plane) => [
        { kind: "clear", label: "clear the cells", buffer: CELLS },
        ...scatter(channel),
        integration(request, grid, "rows", plane),
      ],
    );
  },
};
