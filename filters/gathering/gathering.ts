/**
 * The gathering twins of the spreading filters (Kosloff 2010, figure 8.7): integrate first, and let
 * each pixel read its own kernel's deltas. Under one σ the image is the same. Under a blur map, a
 * blurred pixel takes colour from its sharp neighbours and gives none to them, which is wrong.
 *
 * @module
 */
import { type Binding, type ComputePass, covering, type Plan } from "../../gpu/plan.ts";
import type { Size } from "../../image/image.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { KOSLOFF } from "../sources.ts";
import {
  CELLS,
  FRACTION_BITS,
  type Grid,
  integration,
  planByChannel,
  rowGrid,
  VALUE_BITS,
  wordsFor,
} from "../spreading/accumulator.ts";
import { type Emitters, emitterShader, emittersOf, type Snippet } from "../spreading/emitters.ts";
import { DEFAULT_SHAPE, DELTA_BINDINGS, deltaTables } from "../spreading/psf_tables.ts";
import boxes from "../spreading/shaders/boxes.wgsl" with { type: "text" };
import ladder from "../spreading/shaders/psf_ladder.wgsl" with { type: "text" };
import wide from "../spreading/shaders/wide.wgsl" with { type: "text" };
import { type Spline, splineOf, widestBox } from "../spreading/spline.ts";
import { splitRows } from "../window.ts";
import gatherBoxes from "./gather_boxes.wgsl" with { type: "text" };
import gatherPerimeter from "./gather_perimeter.wgsl" with { type: "text" };
import loadCells from "./load_cells.wgsl" with { type: "text" };

const SCALE = 2 ** FRACTION_BITS;

/** A summed table, with the image at `left` and `top` in it. */
interface Table extends Grid {
  left: number;
  top: number;
}

/** A dispatch over `area` that works on a table. */
function tablePass(
  label: string,
  { table, emitters, area }: { table: Table; emitters: Emitters; area: Size },
  { code, bindings }: Snippet,
  i32: Record<string, number>,
): Omit<ComputePass, "writes"> {
  const source = emitterShader(emitters);
  const { width, height, left, top } = table;
  return {
    kind: "compute",
    label,
    code: code + wide + source.code,
    constants: { ORDER: table.order, WORDS: table.words, SUM_WORDS: table.words },
    bindings: {
      ...source.bindings,
      ...bindings,
      cells: { buffer: CELLS, element: "i32", writable: true },
      grid: { uniform: { i32: { width, height, left, top, ...i32 }, f32: { scale: SCALE } } },
    },
    ...covering(area),
  };
}

function load(table: Table, emitters: Emitters, channel: number): ComputePass {
  const [shader, cells] = [{ code: loadCells, bindings: {} }, table.width * table.height];
  return {
    ...tablePass("load the cells", { table, emitters, area: table }, shader, { channel }),
    samples: cells,
    writes: cells * table.words,
  };
}

function planeBinding(buffer: string): Record<string, Binding> {
  return { plane: { buffer, element: "f32", writable: true } };
}

/**
 * Gathers a spline at each pixel that has weight, into `target`. `density`
 * is the share of pixels that have, for the work count.
 */
export function gatherByBoxes(
  request: BlurRequest,
  emitters: Emitters,
  { spline, target, density = 1 }: { spline: Spline; target?: string; density?: number },
): Plan {
  const { order, stretch } = spline;
  const { maxWidth, reach } = widestBox(spline, emitters.maxSigma);
  const words = wordsFor(VALUE_BITS + 2 * order * Math.log2(maxWidth));
  const [before, pixels] = [reach + order, request.width * request.height];
  const size = { width: before + request.width + reach, height: before + request.height + reach };
  const table = { ...rowGrid(size, 1), order, words, sumWords: words, left: before, top: before };
  const options = { grid: table, weighted: false, gathered: true, target };
  return planByChannel(request, options, (channel, plane) => [
    load(table, emitters, channel),
    integration(request, table, "rows"),
    integration(request, table, "columns"),
    {
      ...tablePass("gather deltas", { table, emitters, area: request }, {
        code: `${gatherBoxes}${boxes}const STRETCH = ${stretch};\n`,
        bindings: planeBinding(plane),
      }, { maxWidth }),
      samples: pixels * (1 + density * 2 * (order + 1) ** 2 * words),
      writes: pixels,
    },
  ]);
}

function gatherByPerimeter(request: BlurRequest): Plan {
  const { width, height } = request;
  const { buffers: tables, radius, entries } = deltaTables(request);
  const table = {
    ...rowGrid({ width: width + 2 * radius + 1, height }, 1),
    left: radius + 1,
    top: 0,
  };
  const emitters = emittersOf(request);
  const options = { grid: table, weighted: false, gathered: true, tables };
  return planByChannel(request, options, (channel, plane) => [
    load(table, emitters, channel),
    integration(request, table, "rows"),
    ...splitRows(request, 3 * entries).map(({ firstRow, rows }) => ({
      ...tablePass("gather perimeters", { table, emitters, area: { width, height: rows } }, {
        code: gatherPerimeter + ladder,
        bindings: { ...DELTA_BINDINGS, ...planeBinding(plane) },
      }, { firstRow }),
      samples: width * rows * (1 + 3 * entries),
      writes: width * rows,
    })),
  ]);
}

const common = {
  family: "gathering",
  source: `${KOSLOFF}, figure 8.7`,
  takes: ["blurMap"],
} as const;

/** A twin for rectangle, tent and perimeter spreading. */
export const gathering: Filter[] = [
  {
    ...common,
    id: "gather-rectangle",
    summary: "Reads each pixel's square off a summed-area table.",
    plan: (request) => gatherByBoxes(request, emittersOf(request), { spline: splineOf(1) }),
  },
  {
    ...common,
    id: "gather-polynomial2",
    summary: "Reads each pixel's tent off a table that is summed twice.",
    plan: (request) => gatherByBoxes(request, emittersOf(request), { spline: splineOf(2) }),
  },
  {
    ...common,
    id: "gather-perimeter",
    summary: "Reads the outline of each pixel's disc, or any flat shape, off sums along rows.",
    takes: ["blurMap", "shape"],
    shape: DEFAULT_SHAPE,
    plan: gatherByPerimeter,
  },
];
