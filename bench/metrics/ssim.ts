/**
 * SSIM as Wang et al. 2004 define it: an 11×11 Gaussian window of σ 1.5, population covariance and
 * a peak of 1, averaged over every place where the window fits, and over R, G and B.
 *
 * @module
 */
import type { Image } from "../../image/image.ts";
import { halfKernel } from "../reference/gaussian.ts";

/** The window's σ. */
export const WINDOW_SIGMA = 1.5;
const RADIUS = 5;
const [W0, W1, W2, W3, W4, W5] = halfKernel(
  WINDOW_SIGMA,
  RADIUS / WINDOW_SIGMA,
) as unknown as number[];
/** What steadies the term for means. */
export const C1 = 0.01 ** 2;
/** What steadies the term for detail. */
export const C2 = 0.03 ** 2;

/** The SSIM of two images of one size, or undefined if they are smaller than the window. */
export function ssim(a: Image, b: Image): number | undefined {
  const { width, height } = a;
  const side = 2 * RADIUS + 1;
  if (width < side || height < side) return undefined;
  // Four moments a pixel: a, b, a² + b² and ab. A ring holds the last rows, blurred across.
  const length = 4 * width;
  const kept = 4 * (width - 2 * RADIUS);
  const moments = new Float64Array(length);
  const ring = new Float64Array(2 * side * kept);
  const means = new Float64Array(kept);
  let total = 0;
  for (let channel = 0; channel < 3; channel++) {
    for (let y = 0; y < height; y++) {
      for (let i = 0, from = y * length + channel; i < length; i += 4, from += 4) {
        const p = a.data[from]!;
        const q = b.data[from]!;
        moments[i] = p, moments[i + 1] = q, moments[i + 2] = p * p + q * q, moments[i + 3] = p * q;
      }
      // Each row is kept twice, so that the last eleven always lie side by side.
      const slot = (y % side) * kept;
      smooth(moments, 4 * RADIUS, 4, ring.subarray(slot, slot + kept));
      ring.copyWithin(slot + side * kept, slot, slot + kept);
      if (y < side - 1) continue;
      smooth(ring, slot + (RADIUS + 1) * kept, kept, means);
      total += sumOfIndices(means);
    }
  }
  return total / (3 * (width - 2 * RADIUS) * (height - 2 * RADIUS));
}

function smooth(from: Float64Array, first: number, step: number, into: Float64Array): void {
  const w0 = W0!, w1 = W1!, w2 = W2!, w3 = W3!, w4 = W4!, w5 = W5!;
  for (let i = 0, at = first; i < into.length; i++, at++) {
    into[i] = w0 * from[at]! + w1 * (from[at - step]! + from[at + step]!) +
      w2 * (from[at - 2 * step]! + from[at + 2 * step]!) +
      w3 * (from[at - 3 * step]! + from[at + 3 * step]!) +
      w4 * (from[at - 4 * step]! + from[at + 4 * step]!) +
      w5 * (from[at - 5 * step]! + from[at + 5 * step]!);
  }
}

function sumOfIndices(means: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < means.length; i += 4) {
    const product = means[i]! * means[i + 1]!;
    const squares = means[i]! ** 2 + means[i + 1]! ** 2;
    sum += (2 * product + C1) * (2 * (means[i + 3]! - product) + C2) /
      ((squares + C1) * (means[i + 2]! - squares + C2));
  }
  return sum;
}
