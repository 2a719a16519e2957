/**
 * The levels of the progressive cascade, and which of them a σ reads. Level 0 is the image, and each
 * other is half the size of the last. A level's **own σ** is the blur of reading it as a cubic
 * B-spline. An **octave** runs from one level's own σ to that of the next.
 *
 * @module
 */
import { sum } from "simple-statistics";

/**
 * The weights along each axis that halve a level: a binomial, with which a thin line's peak hardly
 * depends on where it lies. Each two share a bilinear tap.
 */
export const HALVING_WEIGHTS: readonly number[] = [1, 7, 21, 35, 35, 21, 7, 1]
  .map((weight) => weight / 128);

const HALVING_VARIANCE = sum(
  HALVING_WEIGHTS.map((weight, index) => weight * (index - (HALVING_WEIGHTS.length - 1) / 2) ** 2),
);
const SPLINE_VARIANCE = 1 / 3;
/** A level has thinner tails than a Gaussian, and so is closest to one of this much more variance. */
const CLOSEST_VARIANCE = 1.02;

/** Level k's own variance is `VARIANCE_SCALE` × 4^k − `VARIANCE_OFFSET`, in pixels². */
export const VARIANCE_SCALE: number = CLOSEST_VARIANCE * (HALVING_VARIANCE / 3 + SPLINE_VARIANCE);
/** The variance that levels lack because the halvings begin at whole pixels, in pixels². */
export const VARIANCE_OFFSET: number = HALVING_VARIANCE / 3;

/** How far through the image's octave, and through any other, the next level begins to be read. */
export const FADE_FROM = { image: 0.5, level: 0.125 } as const;

/**
 * The σ at a place on the scale of levels, where level k's own σ is at k. The image's octave is even
 * in σ, and the others are nearly even in its logarithm.
 */
export function sigmaAt(place: number): number {
  if (place < 1) return place * sigmaAt(1);
  return Math.sqrt(VARIANCE_SCALE * 4 ** place - VARIANCE_OFFSET);
}

/** The inverse of `sigmaAt`. */
export function placeOf(sigma: number): number {
  if (sigma < sigmaAt(1)) return sigma / sigmaAt(1);
  return Math.max(1, 0.5 * Math.log2((sigma ** 2 + VARIANCE_OFFSET) / VARIANCE_SCALE));
}

/** The largest σ that reads no level beyond `level`. */
export function reachOf(level: number): number {
  return sigmaAt(level + (level === 0 ? FADE_FROM.image : FADE_FROM.level));
}

/** How many levels besides the image are read, where no σ is over `largestSigma`. */
export function levelCountFor(largestSigma: number): number {
  let count = 0;
  while (largestSigma > reachOf(count)) count++;
  return count;
}
