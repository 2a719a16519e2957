/**
 * Rectangle and polynomial spreading (Kosloff 2010, §6.2 and §6.3). A box convolved with itself
 * has a sparse difference, so each pixel writes a few deltas, and running sums rebuild the kernel.
 *
 * @module
 */
import { dispatchCovering, type Pass, type Plan } from "../../gpu/plan.ts";
import { range } from "../../support/numbers.ts";
import { FOLDED_BORDERS } from "../borders.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { KOSLOFF } from "../sources.ts";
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
import { recursiveDoubling } from "./doubling.ts";
import { type Emitters, emittersOf } from "./emitters.ts";
import boxes from "./shaders/boxes.wgsl" with { type: "text" };
import scatterBoxes from "./shaders/scatter_boxes.wgsl" with { type: "text" };
import { type Spline, splineOf, widestBox } from "./spline.ts";

/** How the work is laid out. None of it changes the image. */
export interface Schedule {
  /** The share of pixels that have weight, for the estimate of work. */
  density?: number;
  /** A dispatch for each of a pixel's deltas, in place of one for them all. */
  byDelta?: boolean;
  /** The default is in domains on a hardware adapter, and a whole line at a time on a software one. */
  sums?: "lines" | "domains" | "doubling";
}

/** The grid that holds the deltas of emitters and their sums, with no overflow. */
function gridFor(
  request: BlurRequest,
  emitters: Emitters,
  spline: Spline,
  { sums }: Schedule,
): Grid {
  const { order } = spline;
  const { maxWidth, reach } = widestBox(spline, emitters.maxSigma);
  const weighted = emitters.map !== undefined;
  const axisBits = order * Math.log2(maxWidth);
  const sumWords = wordsFor(VALUE_BITS + 2 * axisBits + (weighted ? OVERLAP_BITS : 0));
  // Under a uniform blur, cells only ever hold sums along rows. A sharp pixel needs every word.
  const words = weighted || sums === "doubling"
    ? sumWords
    : Math.min(sumWords, wordsFor(VALUE_BITS + axisBits + order + 1));
  return {
    width: request.width + 2 * reach,
    height: request.height + 2 * reach,
    lead: 2 * reach,
    order,
    words,
    sumWords,
    unit: 1 / SCALE / maxWidth ** (2 * order),
  };
}

/** Spreads each emitter as a spline. */
export function spreadBoxes(
  request: BlurRequest,
  emitters: Emitters,
  spline: Spline,
  { density = 1, byDelta = false, sums }: Schedule = {},
): Plan {
  const { order, stretch } = spline;
  const { maxWidth, reach } = widestBox(spline, emitters.maxSigma);
  const weighted = emitters.map !== undefined;
  const grid = gridFor(request, emitters, spline, { sums });
  const { width, height } = grid;
  const dispatches = byDelta ? (order + 1) ** 2 : 1;
  const deltasWithin = (length: number): number =>
    range(order + 1).reduce((sum, k) => sum + Math.max(0, length - k * maxWidth), 0);

  function scatter(channel: number, delta: number): Pass {
    const row = Math.floor(delta / (order + 1));
    const column = delta % (order + 1);
    return cellPass("scatter", emitters, {
      label: "scatter deltas",
      code: scatterBoxes + boxes,
      integers: { ORDER: order, WORDS: grid.words },
      constants: { STRETCH: stretch, BY_DELTA: byDelta },
      uniform: {
        i32: { width, height, reach, maxWidth, channel, row, column },
        f32: { scale: SCALE },
      },
      ...dispatchCovering(grid),
      samples: width * height * (weighted ? 2 : 1),
      writes: 2 * density * deltasWithin(width) * deltasWithin(height) / dispatches,
    });
  }

  function integrate(plane: string): Pass[] {
    if (sums === "doubling") return recursiveDoubling(grid, plane);
    return [
      integration(request, grid, "rows", undefined, sums),
      integration(request, grid, "columns", plane, sums),
    ];
  }

  const options = { grid, weighted, copies: sums === "doubling" ? 2 : 1 };
  return planByChannel(request, options, (channel, plane) => [
    ...range(dispatches).map((delta) => scatter(channel, delta)),
    ...integrate(plane),
  ]);
}

function spreading(id: string, order: number, summary: string): Filter {
  return {
    id,
    family: "spreading",
    summary,
    source: `${KOSLOFF}, §6.${order === 1 ? 2 : 3}`,
    takes: ["blurMap"],
    borders: FOLDED_BORDERS,
    plan: (request) => spreadBoxes(request, emittersOf(request), splineOf(order)),
  };
}

/** Orders 1 to 4. */
export const polynomialSpreading: Filter[] = [
  spreading("spread-rectangle", 1, "Scatters the corners of each pixel's square, then integrates."),
  spreading("spread-polynomial2", 2, "Scatters 3×3 deltas and integrates twice, to give a tent."),
  spreading("spread-polynomial3", 3, "Scatters 4×4 deltas and integrates to a quadratic B-spline."),
  spreading("spread-polynomial4", 4, "Scatters 5×5 deltas and integrates to a cubic B-spline."),
];

function scheduled(name: string, schedule: Schedule, summary: string): Filter {
  return {
    ...spreading(`spread-${name}`, 2, `spread-polynomial2, ${summary}.`),
    source: `${KOSLOFF}, §9.2`,
    plan: (request) => spreadBoxes(request, emittersOf(request), splineOf(2), schedule),
  };
}

/** The ways of running order 2 on a GPU that the thesis compares. They give the same bits. */
export const schedules: Filter[] = [
  scheduled("by-delta", { byDelta: true }, "with a dispatch for each of the nine deltas"),
  scheduled("by-line", { sums: "lines" }, "with one invocation to sum each row or column"),
  scheduled("by-domain", { sums: "domains" }, "with each row or column summed in 16 domains"),
  scheduled("by-doubling", { sums: "doubling" }, "summed by recursive doubling, in log₂ n passes"),
];
