/**
 * Rectangle and polynomial spreading (Kosloff 2010, §6.2 and §6.3). A box convolved with itself
 * has a sparse difference, so each pixel writes a few deltas, and running sums rebuild the kernel.
 *
 * @module
 */
import { covering, type Plan } from "../../gpu/plan.ts";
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
import { type Emitters, emittersOf } from "./emitters.ts";
import boxes from "./shaders/boxes.wgsl" with { type: "text" };
import scatterBoxes from "./shaders/scatter_boxes.wgsl" with { type: "text" };
import { type Spline, splineOf, widestBox } from "./spline.ts";

/**
 * Spreads each emitter as a spline. `density` is the share of pixels that
 * have weight, for the estimate of work.
 */
export function spreadBoxes(
  request: BlurRequest,
  emitters: Emitters,
  spline: Spline,
  density = 1,
): Plan {
  const { order, stretch } = spline;
  const { maxWidth, reach } = widestBox(spline, emitters.maxSigma);
  const weighted = emitters.map !== undefined;
  const axisBits = order * Math.log2(maxWidth);
  const sumWords = wordsFor(VALUE_BITS + 2 * axisBits + (weighted ? OVERLAP_BITS : 0));
  const grid: Grid = {
    width: request.width + 2 * reach,
    height: request.height + 2 * reach,
    lead: 2 * reach,
    order,
    // Under a uniform blur, cells only ever hold sums along rows. A sharp pixel needs every word.
    words: weighted ? sumWords : Math.min(sumWords, wordsFor(VALUE_BITS + axisBits + order + 1)),
    sumWords,
    unit: 1 / SCALE / maxWidth ** (2 * order),
  };

  const deltasWithin = (length: number): number =>
    range(order + 1).reduce((sum, k) => sum + Math.max(0, length - k * maxWidth), 0);
  const { width, height } = grid;
  return planByChannel(request, { grid, weighted }, (channel, plane) => [
    cellPass("scatter", emitters, {
      label: "scatter deltas",
      code: scatterBoxes + boxes,
      integers: { ORDER: order, WORDS: grid.words },
      constants: { STRETCH: stretch },
      uniform: { i32: { width, height, reach, maxWidth, channel }, f32: { scale: SCALE } },
      ...covering(grid),
      samples: width * height * (weighted ? 2 : 1),
      writes: 2 * density * deltasWithin(width) * deltasWithin(height),
    }),
    integration(request, grid, "rows"),
    integration(request, grid, "columns", plane),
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
