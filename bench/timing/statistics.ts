import { median } from "simple-statistics";

/** A median and a confidence interval for it. */
export interface Estimate {
  median: number;
  low: number;
  high: number;
}

/** With fewer samples, even the least and the greatest do not hold the median 95% of the time. */
export const MIN_SAMPLES = 6;
/** The chance that the true median lies beyond one given end of a 95% interval. */
const TAIL_PROBABILITY = 0.025;

/**
 * The median with a distribution-free 95% interval. The k-th smallest and k-th largest of n samples
 * miss the true median with probability 2 P(Binomial(n, ½) < k), whatever shape the noise has.
 */
export function estimateMedian(samples: readonly number[]): Estimate {
  const sorted = samples.toSorted((a, b) => a - b);
  const n = sorted.length;
  const trimmed = samplesBeyondInterval(n);
  return { median: median(sorted), low: sorted[trimmed]!, high: sorted[n - 1 - trimmed]! };
}

/** The greatest k for which P(Binomial(n, ½) ≤ k) is within the tail's probability, or else 0. */
function samplesBeyondInterval(n: number): number {
  // In logarithms, since 2⁻ⁿ underflows.
  let logProbability = -n * Math.LN2;
  let tail = Math.exp(logProbability);
  for (let k = 0;; k++) {
    logProbability += Math.log((n - k) / (k + 1));
    tail += Math.exp(logProbability);
    if (tail > TAIL_PROBABILITY) return k;
  }
}
