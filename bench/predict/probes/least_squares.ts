import { addScaled, dot } from "../../../filters/vectors.ts";
import { range } from "../../../support/numbers.ts";

const MAX_SWEEPS = 2000;
const TOLERANCE = 1e-9;

/**
 * The x, with no part under its `floors`, that brings each row's product with it nearest to 1. It
 * is found by coordinate descent from `start` (Franc, Hlaváč and Navara 2005).
 */
export function boundedLeastSquares(
  rows: readonly number[][],
  floors: readonly number[],
  start: readonly number[],
): number[] {
  const x = [...start];
  const columns = range(x.length).map((column) => Float64Array.from(rows, (row) => row[column]!));
  const residuals = Float64Array.from(
    rows,
    (row) => row.reduce((rest, value, column) => rest - value * x[column]!, 1),
  );
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let largestMove = 0;
    for (const [index, column] of columns.entries()) {
      const squares = dot(column, column);
      if (squares === 0) continue;
      const step = Math.max(dot(column, residuals) / squares, floors[index]! - x[index]!);
      x[index]! += step;
      addScaled(residuals, column, -step);
      largestMove = Math.max(largestMove, step * step * squares);
    }
    if (largestMove < TOLERANCE ** 2) break;
  }
  return x;
}
