import { median } from "simple-statistics";

/** A median and a confidence interval for it. */
export interface Estimate {
  median: number;
  low: number;
  high: number;
}

/** With fewer samples, even the least and the greatest do not hold the median 95% of the time. */
export const MIN_SAMPLES = 6;

/**
 * The median with a distribution-free 95% interval. The k-th smallest and k-th largest of n samples
 * miss the true median with probability 2 P(Binomial(n, ½) < k), whatever shape the noise has.
 */
export function estimateMedian(samples: readonly number[]): Estimate {
  const sorted = samples.toSorted((a, b) => a - b);
  const n = sorted.length;
  let skipped = 0;
  for (let logTerm = -n * Math.LN2, tail = Math.exp(logTerm);; skipped++) {
    logTerm += Math.log((n - skipped) / (skipped + 1));
    tail += Math.exp(logTerm);
    if (tail > 0.025) break;
  }
  return { median: median(sorted), low: sorted[skipped]!, high: sorted[n - 1 - skipped]! };
}
