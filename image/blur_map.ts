/**
 * Blur maps: a σ in pixels for each pixel, in rows from the top.
 *
 * @module
 */

/** The largest σ of a map. */
export function largestSigma(blurMap: Float32Array): number {
  return blurMap.reduce((a, b) => Math.max(a, b), 0);
}

/** σ to 8 significant bits, and 0 below 1/16: the sizes at which shapes are drawn under a map. */
export function drawnSigma(sigma: number): number {
  if (sigma === 0) return 0;
  const unit = 2 ** (Math.floor(Math.log2(sigma)) - 7);
  const rounded = Math.round(sigma / unit) * unit;
  return rounded < 1 / 16 ? 0 : rounded;
}

/**
 * Whose σ counts under a blur map. A lens spreads each pixel by that pixel's own σ. An interface
 * gathers, by the σ of the pixel that it writes.
 */
export const VARYING_MODES = ["spread", "gather"] as const;
/** One of {@linkcode VARYING_MODES}. */
export type VaryingMode = (typeof VARYING_MODES)[number];
