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

/** A Gaussian: σ across and down, and how far it moves the image right and down, in pixels. */
export interface Kernel2d {
  sigmaX: number;
  sigmaY: number;
  shiftX: number;
  shiftY: number;
}

/** Where the kernel is cut, in σ. */
const CUT = 4.5;
/** Where a grid has extra lines, in σ from each edge. */
const NEAR_EDGE = [0, 0.4, 0.9];
const GOLDEN_RATIO = 0.618;

/** `index` plus a fraction that differs each time, so that no pattern in an image lines up with a grid. */
export function jittered(index: number): number {
  return index + index * GOLDEN_RATIO % 1;
}

/** A grid over the whole image, with more pixels near its edges, where the border shows. */
export function gridFor({ width, height }: Size, sigma: number): Grid {
  return { columns: gridLines(width, sigma), rows: gridLines(height, sigma) };
}

function gridLines(length: number, sigma: number): number[] {
  const count = Math.round(clamp(length / sigma, 12, 56));
  const nearStart = NEAR_EDGE.map((share) => Math.min(length - 1, Math.round(share * sigma)));
  const nearEnd = nearStart.map((position) => length - 1 - position);
  const spread = range(count).map((n) => Math.floor(jittered(n) * length / count));
  return unique([...nearStart, ...spread, ...nearEnd]);
}

/** The weights of some pixels of a line, from the pixel `first` on. */
interface LineWeights {
  first: number;
  weights: Float64Array;
}

/** For each of some positions on a line, the weights of its pixels in a blur that moves it by `shift`. */
function weightsAt(
  positions: number[],
  length: number,
  { sigma, shift }: { sigma: number; shift: number },
  border: Border,
): LineWeights[] {
  const reach = Math.ceil(CUT * sigma);
  const nearest = Math.round(-shift);
  const fraction = nearest + shift;
  // Relative to the nearest pixel's weight, so that a narrow kernel does not underflow.
  const bell = new Float64Array(2 * reach + 1).map((_, n) =>
    Math.exp(-0.5 * ((n - reach + fraction) ** 2 - fraction ** 2) / sigma ** 2)
  );
  const total = bell.reduce((a, b) => a + b);
  const kernel = bell.map((weight) => weight / total);
  return positions.map((position) => {
    const start = position + nearest - reach;
    const isInside = start >= 0 && start + kernel.length <= length;
    return isInside ? { first: start, weights: kernel } : folded(kernel, start, length, border);
  });
}

/** A kernel that begins at `start` and crosses an edge, as weights of the line's own pixels. */
function folded(kernel: Float64Array, start: number, length: number, border: Border): LineWeights {
  const line = new Float64Array(length);
  let first = length;
  let last = -1;
  for (let n = 0; n < kernel.length; n++) {
    const source = extend(start + n, length, border);
    if (source < 0) continue;
    line[source]! += kernel[n]!;
    first = Math.min(first, source);
    last = Math.max(last, source);
  }
  return { first, weights: line.subarray(first, last + 1) };
}

/** The blurred value at each pixel of a grid, by columns. */
export function blurAt(
  { width, height, values }: Plane,
  { columns, rows }: Grid,
  { sigmaX, sigmaY, shiftX, shiftY }: Kernel2d,
  border: Border,
): Float64Array {
  const across = weightsAt(columns, width, { sigma: sigmaX, shift: shiftX }, border);
  const down = weightsAt(rows, height, { sigma: sigmaY, shift: shiftY }, border);
  const blurred = new Float64Array(columns.length * rows.length);
  const column = new Float64Array(height);
  const isRead = new Uint8Array(height);
  for (const { first, weights } of down) isRead.fill(1, first, first + weights.length);
  across.forEach(({ first, weights }, n) => {
    for (let y = 0; y < height; y++) {
      if (!isRead[y]) continue;
      let sum = 0;
      const start = y * width + first;
      for (let k = 0; k < weights.length; k++) sum += weights[k]! * values[start + k]!;
      column[y] = sum;
    }
    for (const [m, row] of down.entries()) {
      blurred[n * rows.length + m] = dot(row.weights, column, row.first);
    }
  });
  return blurred;
}

/** A grid that keeps 4σ from every edge, or at least 2.5σ, and still has a third of each side. */
export function innerGrid({ width, height }: Size, { sigmaX, sigmaY }: Kernel2d): Grid | undefined {
  if (7.5 * sigmaX > width || 7.5 * sigmaY > height) return undefined;
  const left = Math.min(Math.ceil(4 * sigmaX), Math.floor(width / 3));
  const top = Math.min(Math.ceil(4 * sigmaY), Math.floor(height / 3));
  const { columns, rows } = gridFor(
    { width: width - 2 * left, height: height - 2 * top },
    Math.max(sigmaX, sigmaY) / 2,
  );
  return { columns: columns.map((x) => left + x), rows: rows.map((y) => top + y) };
}
