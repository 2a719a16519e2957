import { memoised } from "../../support/memoise.ts";
import { minimise, range } from "../../support/numbers.ts";

/** A plain box would score best 10% narrower than it was asked to be, which is enough to see. */
const MIN_STRETCH = 0.95;

/** A box convolved with itself. */
export interface Spline {
  /** How many boxes. */
  order: number;
  /** Its standard deviation, over the σ that it stands for. */
  stretch: number;
}

/**
 * The spline of an order that best stands for a Gaussian, by the rule of `taps/match.ts`. It has no
 * tails, so it is closest when a few percent narrower than the Gaussian.
 */
export const splineOf: (order: number) => Spline = memoised((order) => {
  const frequencies = range(40).map((step) => (step + 0.5) / 4);
  const distance = (stretch: number): number => {
    const halfWidth = stretch * Math.sqrt(3 / order);
    const gains = frequencies.map((f) => (Math.sin(halfWidth * f) / (halfWidth * f)) ** order);
    let sum = 0;
    for (const [x, fx] of frequencies.entries()) {
      for (const [y, fy] of frequencies.entries()) {
        const square = fx * fx + fy * fy;
        sum += (gains[x]! * gains[y]! - Math.exp(-square / 2)) ** 2 / square;
      }
    }
    return sum;
  };
  return { order, stretch: Number(minimise(distance, MIN_STRETCH, 1.1).toFixed(3)) };
});

/** The wider of the two boxes that `boxes.wgsl` mixes for σ, and how far its kernel reaches. */
export function widestBox(
  { order, stretch }: Spline,
  sigma: number,
): { maxWidth: number; reach: number } {
  // An odd number of boxes is centred only if their width is odd.
  const step = order % 2 === 1 ? 2 : 1;
  const ideal = Math.sqrt(12 * (stretch * sigma) ** 2 / order + 1);
  const maxWidth = 1 + step * Math.max(1, Math.ceil((ideal - 1) / step));
  return { maxWidth, reach: order * (maxWidth - 1) / 2 };
}
