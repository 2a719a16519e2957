/**
 * A Gaussian of one channel, worked out only on a sparse grid of pixels, so that a search can try
 * hundreds of them. Its cost does not grow with σ, since the grid thins as the kernel widens.
 *
 * @module
 */
import { dot } from "../../filters/vectors.ts";
import type { Border } from "../../image/border.ts";
import type { Size } from "../../image/image.ts";
import { clamp, range, unique } from "../../support/numbers.ts";
import { extend } from "../reference/gaussian.ts";

/** One channel of an image. */
export interface Plane extends Size {
  values: Float32Array;
}

/** The pixels to work out. */
export interface Grid {
  columns: number[];
  rows: number[];
}

/** σ across and down, and how far the image moved right and down. */
export type Kernel2d = [sigmaX: number, sigmaY: number, shiftX: number, shiftY: number];

const CUT = 4.5;

/** A grid over the whole image, with more pixels near its edges, where the border shows. */
export function gridFor({ width, height }: Size, sigma: number): Grid {
  const places = (length: number): number[] => {
    const count = Math.round(clamp(length / sigma, 12, 56));
    const nearEdge = [0, 0.4, 0.9].map((share) => Math.min(length - 1, Math.round(share * sigma)));
    // Off a regular step, so that no pattern in the image lines up with it.
    const spread = range(count).map((n) => Math.floor((n + n * 0.618 % 1) * length / count));
    return unique([...nearEdge, ...spread, ...nearEdge.map((at) => length - 1 - at)]);
  };
  return { columns: places(width), rows: places(height) };
}

/** The weight of each pixel of a line in the blur at `at`, from the pixel `first` on. */
function weightsAt(
  at: number,
  length: number,
  sigma: number,
  shift: number,
  border: Border,
): { first: number; weights: Float64Array } {
  const middle = at - shift;
  const reach = Math.ceil(CUT * sigma);
  const places = range(2 * reach + 1).map((n) => Math.round(middle) - reach + n);
  const nearest = (Math.round(middle) - middle) ** 2;
  const bell = places.map((place) =>
    Math.exp(-0.5 * ((place - middle) ** 2 - nearest) / sigma ** 2)
  );
  const total = bell.reduce((a, b) => a + b);
  const line = new Float64Array(length);
  places.forEach((place, n) => {
    const from = extend(place, length, border);
    if (from >= 0) line[from]! += bell[n]! / total;
  });
  const first = Math.max(0, line.findIndex(Boolean));
  return { first, weights: line.subarray(first, line.findLastIndex(Boolean) + 1) };
}

/** The blurred value at each pixel of a grid, by columns. */
export function blurAt(
  { width, height, values }: Plane,
  { columns, rows }: Grid,
  [sigmaX, sigmaY, shiftX, shiftY]: Kernel2d,
  border: Border,
): Float64Array {
  const down = rows.map((y) => weightsAt(y, height, sigmaY, shiftY, border));
  const blurred = new Float64Array(columns.length * rows.length);
  const column = new Float64Array(height);
  columns.forEach((x, n) => {
    const { first, weights } = weightsAt(x, width, sigmaX, shiftX, border);
    for (let y = 0; y < height; y++) {
      let sum = 0;
      for (let k = 0, from = y * width + first; k < weights.length; k++) {
        sum += weights[k]! * values[from + k]!;
      }
      column[y] = sum;
    }
    down.forEach(({ first, weights }, m) =>
      blurred[n * rows.length + m] = dot(weights, column, first)
    );
  });
  return blurred;
}

/** A grid that keeps 4σ from every edge, or at least 2.5σ, and still has a third of each side. */
export function innerGrid({ width, height }: Size, [sigmaX, sigmaY]: Kernel2d): Grid | undefined {
  if (7.5 * sigmaX > width || 7.5 * sigmaY > height) return undefined;
  const left = Math.min(Math.ceil(4 * sigmaX), Math.floor(width / 3));
  const top = Math.min(Math.ceil(4 * sigmaY), Math.floor(height / 3));
  const { columns, rows } = gridFor(
    { width: width - 2 * left, height: height - 2 * top },
    Math.max(sigmaX, sigmaY) / 2,
  );
  return { columns: columns.map((x) => left + x), rows: rows.map((y) => top + y) };
}
