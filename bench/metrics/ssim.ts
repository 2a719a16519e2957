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
  const side = 2 * RADIUS + 1;
  // Four moments a pixel: a, b, a² + b² and ab. A ring holds the last rows, blurred across.
  const length = 4 * width;
  const ringRowLength = 4 * (width - 2 * RADIUS);
  const moments = new Float64Array(length);
  const ring = new Float64Array(2 * side * ringRowLength);
  const means = new Float64Array(ringRowLength);
  let total = 0;
  for (const channel of channels) {
    for (let y = 0; y < height; y++) {
      for (let i = 0, from = y * length + channel; i < length; i += 4, from += 4) {
        const p = a.data[from]!;
        const q = b.data[from]!;
        moments[i] = p;
        moments[i + 1] = q;
        moments[i + 2] = p * p + q * q;
        moments[i + 3] = p * q;
      }
      // Each row is stored twice, so that the last eleven always lie side by side.
      const slot = (y % side) * ringRowLength;
      smooth(moments, 4 * RADIUS, 4, ring.subarray(slot, slot + ringRowLength));
      ring.copyWithin(slot + side * ringRowLength, slot, slot + ringRowLength);
      if (y < side - 1) continue;
      smooth(ring, slot + (RADIUS + 1) * ringRowLength, ringRowLength, means);
      total += sumOfIndices(means);
    }
  }
  return total / (channels.length * (width - 2 * RADIUS) * (height - 2 * RADIUS));
}

/** Applies the window along one axis, from `first`, to values that are `step` apart. Unrolled for speed. */
function smooth(from: Float64Array, first: number, step: number, into: Float64Array): void {
  const w0 = WEIGHTS[0]!;
  const w1 = WEIGHTS[1]!;
  const w2 = WEIGHTS[2]!;
  const w3 = WEIGHTS[3]!;
  const w4 = WEIGHTS[4]!;
  const w5 = WEIGHTS[5]!;
  for (let i = 0, centre = first; i < into.length; i++, centre++) {
    into[i] = w0 * from[centre]! + w1 * (from[centre - step]! + from[centre + step]!) +
      w2 * (from[centre - 2 * step]! + from[centre + 2 * step]!) +
      w3 * (from[centre - 3 * step]! + from[centre + 3 * step]!) +
      w4 * (from[centre - 4 * step]! + from[centre + 4 * step]!) +
      w5 * (from[centre - 5 * step]! + from[centre + 5 * step]!);
  }
}

/** The sum of the SSIM index (equation 13) over a row of windows, from their four moments. */
function sumOfIndices(means: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < means.length; i += 4) {
    const product = means[i]! * means[i + 1]!;
    const squares = means[i]! ** 2 + means[i + 1]! ** 2;
    const covariance = means[i + 3]! - product;
    const variances = means[i + 2]! - squares;
    sum += (2 * product + C1) * (2 * covariance + C2) / ((squares + C1) * (variances + C2));
  }
  return sum;
}
