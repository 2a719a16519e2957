/**
 * SSIM as Wang et al. 2004 define it: an 11×11 Gaussian window of σ 1.5, population covariance and
 * a peak of 1, averaged over every place where the window fits, and over R, G and B.
 *
 * @module
 */
import type { Image } from "../../image/image.ts";
import { halfKernel } from "../reference/gaussian.ts";
import type { Channels } from "./psnr.ts";

/** The window's σ. */
export const WINDOW_SIGMA = 1.5;
const RADIUS = 5;
/** The window's weights at distances 0 to 5. */
const WEIGHTS = halfKernel(WINDOW_SIGMA, RADIUS / WINDOW_SIGMA);
/** The rows of windows that are worked on together: few enough to stay in a cache. */
const BAND_ROWS = 48;
/** What steadies the term for means. */
export const C1 = 0.01 ** 2;
/** What steadies the term for detail. */
export const C2 = 0.03 ** 2;

/** The SSIM of two images of one size, or undefined if they are smaller than the window. */
export function ssim(a: Image, b: Image, { withAlpha }: Channels = {}): number | undefined {
  if (Math.min(a.width, a.height) <= 2 * RADIUS) return undefined;
  const colour = ssimOver([0, 1, 2], a, b);
  return withAlpha ? Math.min(colour, ssimOver([3], a, b)) : colour;
}

/** The mean SSIM of some channels. */
function ssimOver(channels: number[], a: Image, b: Image): number {
  const { width, height } = a;
  const columns = width - 2 * RADIUS;
  const rows = height - 2 * RADIUS;
  // Four moments a pixel: a, b, a² + b² and ab. A spare pixel keeps rows off one another's cache lines.
  const rowLength = 4 * (width + 1);
  const moments = new Float64Array((BAND_ROWS + 2 * RADIUS) * rowLength);
  let total = 0;
  for (let top = 0; top < rows; top += BAND_ROWS) {
    const bandRows = Math.min(BAND_ROWS, rows - top);
    for (const channel of channels) {
      for (let y = 0; y < bandRows + 2 * RADIUS; y++) {
        const row = moments.subarray(y * rowLength, y * rowLength + 4 * width);
        fillMoments(row, a, b, 4 * width * (top + y) + channel);
      }
      for (let x = 0; x < 4 * width; x++) smooth(moments, x, rowLength, bandRows);
      for (let y = 0; y < bandRows; y++) {
        const start = y * rowLength;
        for (let moment = 0; moment < 4; moment++) smooth(moments, start + moment, 4, columns);
        total += sumOfIndices(moments.subarray(start, start + 4 * columns));
      }
    }
  }
  return total / (channels.length * columns * rows);
}

/** The moments of each pixel of a row, from every fourth value of two images, starting at `first`. */
function fillMoments(
  row: Float64Array,
  { data: a }: Image,
  { data: b }: Image,
  first: number,
): void {
  for (let i = 0; i < row.length; i += 4) {
    const p = a[first + i]!;
    const q = b[first + i]!;
    row[i] = p;
    row[i + 1] = q;
    row[i + 2] = p * p + q * q;
    row[i + 3] = p * q;
  }
}

/**
 * Applies the window to values that are `step` apart, and stores each of `count` means over the
 * first value of its window. The window slides through variables, so each value is loaded once.
 */
function smooth(values: Float64Array, first: number, step: number, count: number): void {
  const w0 = WEIGHTS[0]!;
  const w1 = WEIGHTS[1]!;
  const w2 = WEIGHTS[2]!;
  const w3 = WEIGHTS[3]!;
  const w4 = WEIGHTS[4]!;
  const w5 = WEIGHTS[5]!;
  let before5 = values[first]!;
  let before4 = values[first + step]!;
  let before3 = values[first + 2 * step]!;
  let before2 = values[first + 3 * step]!;
  let before1 = values[first + 4 * step]!;
  let centre = values[first + 5 * step]!;
  let after1 = values[first + 6 * step]!;
  let after2 = values[first + 7 * step]!;
  let after3 = values[first + 8 * step]!;
  let after4 = values[first + 9 * step]!;
  const span = 2 * RADIUS * step;
  const end = first + count * step;
  for (let at = first; at < end; at += step) {
    const after5 = values[at + span]!;
    values[at] = w0 * centre + w1 * (before1 + after1) + w2 * (before2 + after2) +
      w3 * (before3 + after3) + w4 * (before4 + after4) + w5 * (before5 + after5);
    before5 = before4;
    before4 = before3;
    before3 = before2;
    before2 = before1;
    before1 = centre;
    centre = after1;
    after1 = after2;
    after2 = after3;
    after3 = after4;
    after4 = after5;
  }
}

/** The sum of the SSIM index (equation 13) over a row of windows, from their four moments. */
function sumOfIndices(means: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < means.length; i += 4) {
    const meanA = means[i]!;
    const meanB = means[i + 1]!;
    const product = meanA * meanB;
    const squares = meanA * meanA + meanB * meanB;
    const covariance = means[i + 3]! - product;
    const variances = means[i + 2]! - squares;
    sum += (2 * product + C1) * (2 * covariance + C2) / ((squares + C1) * (variances + C2));
  }
  return sum;
}
