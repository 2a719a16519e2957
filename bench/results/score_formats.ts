/**
 * How quality scores are written, so that one reads the same wherever it appears.
 *
 * @module
 */

/** Decibels to one place. No unit. */
export function formatDb(psnr: number): string {
  return psnr.toFixed(1);
}

/** A similarity, whose best is 1, to five places. A score short of 1 is never rounded up to it. */
export function formatSimilarity(similarity: number): string {
  const text = similarity.toFixed(5);
  return similarity < 1 && text === "1.00000" ? ">0.99999" : text;
}

/** An absolute error to two significant digits. */
export function formatError(error: number): string {
  if (error === 0) return "0";
  return error < 0.001 ? error.toExponential(1) : error.toPrecision(2);
}
