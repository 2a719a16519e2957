/**
 * The gathering counterparts of the spreading filters (Kosloff 2010, figure 8.7): integrate first, and let
 * each pixel read its own kernel's deltas. Under one σ the image is the same. Under a blur map, a
 * blurred pixel takes colour from its sharp neighbours and gives none to them, unlike a lens.
 *
 * @module
 */
import { type Binding, dispatchCovering, type Pass, type Plan } from "../../gpu/plan.ts";
import { FOLDED_BORDERS } from "../borders.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { KOSLOFF } from "../sources.ts";
import {
  type CellPass,
  cellPass,
  type Grid,
  integration,
  planByChannel,
  rowGrid,
  SCALE,
  VALUE_BITS,
  wordsFor,
} from "../spreading/accumulator.ts";
import { type Emitters, emittersOf } from "../spreading/emitters.ts";
import { DEFAULT_SHAPE, DELTA_BINDINGS, deltaTables } from "../spreading/psf_tables.ts";
import boxes from "../spreading/shaders/boxes.wgsl" with { type: "text" };
import kernelIndex from "../spreading/shaders/kernel_index.wgsl" with { type: "text" };
import { type Spline, splineOf, widestBox } from "../spreading/spline.ts";
import { splitRows } from "../window.ts";
import gatherBoxes from "./gather_boxes.wgsl" with { type: "text" };
import gatherPerimeter from "./gather_perimeter.wgsl" with { type: "text" };
import loadCells from "./load_cells.wgsl" with { type: "text" };

/** A summed table of `emitters`, with the image at `left` and `top` in it. */
interface Table extends Grid {
  emitters: Emitters;
  left: number;
  top: number;
}

function tablePass(
  table: Table,
  i32: Record<string, number>,
  pass: Omit<CellPass, "uniform">,
): Pass {
  const { width, height, left, top, order, words } = table;
  const integers = { ORDER: order, WORDS: words, SUM_WORDS: words };
  const uniform = { i32: { width, height, left, top, ...i32 }, f32: { scale: SCALE } };
  return cellPass("sums", table.emitters, { ...pass, integers, uniform });
}

function load(table: Table, channel: number): Pass {
  const cells = table.width * table.height;
  const work = { ...dispatchCovering(table), samples: cells, writes: cells * table.words };
  return tablePass(table, { channel }, { label: "load the cells", code: loadCells, ...work });
}

function planeBinding(buffer: string): Record<string, Binding> {
  return { plane: { buffer, element: "f32", writable: true } };
}

/**
 * Gathers a spline at each pixel that has weight, into `target`. `density` is the share of pixels
 * with weight, for the estimate of work.
 */
export function gatherByBoxes(
  request: BlurRequest,
  emitters: Emitters,
  { spline, target, density = 1 }: { spline: Spline; target?: string; density?: number },
): Plan {
  const { order, stretch } = spline;
  const { maxWidth, reach } = widestBox(spline, emitters.maxSigma);
  const words = wordsFor(VALUE_BITS + 2 * order * Math.log2(maxWidth));
  const lead = reach + order;
  const pixels = request.width * request.height;
  const size = { width: lead + request.width + reach, height: lead + request.height + reach };
  const grid = { ...rowGrid(size, 1), order, words, sumWords: words };
  const table = { ...grid, emitters, left: lead, top: lead };
  const options = { grid, weighted: false, gathered: true, target };
  return planByChannel(request, options, (channel, plane) => [
    load(table, channel),
    integration(request, table, "rows"),
    integration(request, table, "columns"),
    tablePass(table, { maxWidth }, {
      label: "gather deltas",
      code: gatherBoxes + boxes,
      constants: { STRETCH: stretch },
      bindings: planeBinding(plane),
      ...dispatchCovering(request),
      samples: pixels * (1 + density * 2 * (order + 1) ** 2 * words),
      writes: pixels,
    }),
  ]);
}

function gatherByPerimeter(request: BlurRequest): Plan {
  const { width, height } = request;
  const { buffers: tables, radius, entries } = deltaTables(request);
  const grid = rowGrid({ width: width + 2 * radius + 1, height }, 1);
  const table = { ...grid, emitters: emittersOf(request), left: radius + 1, top: 0 };
  const options = { grid, weighted: false, gathered: true, tables };
  return planByChannel(request, options, (channel, plane) => [
    load(table, channel),
    integration(request, table, "rows"),
    ...splitRows(request, 3 * entries).map(({ firstRow, rows }) =>
      tablePass(table, { firstRow }, {
        label: "gather perimeters",
        code: gatherPerimeter + kernelIndex,
        bindings: { ...DELTA_BINDINGS, ...planeBinding(plane) },
        ...dispatchCovering({ width, height: rows }),
        samples: width * rows * (1 + 3 * entries),
        writes: width * rows,
      })
    ),
  ]);
}

const common = {
  family: "gathering",
  source: `${KOSLOFF}, figure 8.7`,
  varying: "gather",
  borders: FOLDED_BORDERS,
} as const;

function ofOrder(id: string, order: number, summary: string): Filter {
  const plan: Filter["plan"] = (request) =>
    gatherByBoxes(request, emittersOf(request), { spline: splineOf(order) });
  return { ...common, id, summary, takes: ["blurMap"], plan };
}

/** The gathering counterparts of rectangle, tent and perimeter spreading. */
export const gathering: Filter[] = [
  ofOrder("gather-rectangle", 1, "Reads each pixel's square off a summed-area table."),
  ofOrder("gather-polynomial2", 2, "Reads each pixel's tent off a table that is summed twice."),
  {
    ...common,
    id: "gather-perimeter",
    summary: "Reads the outline of each pixel's disc, or any flat shape, off sums along rows.",
    takes: ["blurMap", "shape"],
    shape: DEFAULT_SHAPE,
    plan: gatherByPerimeter,
  },
];
