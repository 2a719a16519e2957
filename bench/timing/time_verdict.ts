/**
 * The time verdict: a sequential sign test on the ratios of paired runs.
 *
 * The order within each pair is drawn at random, so if nothing changed, each ratio is as likely to
 * be below 1 as above it, whatever the noise and however the machine drifts. Betting on "above r"
 * then gives a martingale, and by Ville's inequality its wealth ever reaches 1/α with probability
 * at most α, however often we look (Howard and Ramdas 2022, Sequential estimation of quantiles).
 * The interval is every r that neither side has beaten.
 *
 * @module
 */
import type { Estimate } from "./statistics.ts";

/** The chance of any false `slower` in a whole gate, shared evenly among its tests. */
const FALSE_ALARM_RATE = 0.005;
/** A case is left `unsure` after this many pairs. */
export const MAX_PAIRS = 1000;

/** The chances of "above" that the stake is split over: bold ones end clear cases early. */
const BETS = [0.57, 0.65, 0.75, 0.87, 0.99];

/** What the pairs so far say. */
export interface TimeVerdict {
  /** `same` is no slower: the interval rules out a slowdown, and does not prove a speed-up. */
  verdict: "slower" | "faster" | "same" | "unsure";
  /** After over before. Until there are enough pairs to bound it, `low` is 0 and `high` infinite. */
  ratio: Estimate;
}

/**
 * Judges the ratios so far. `threshold` is the change that matters (0.1 for 10%), and `tests` the
 * number of tests that the gate makes. It may be called after every pair.
 */
export function judgeRatios(
  ratios: readonly number[],
  threshold: number,
  tests: number,
): TimeVerdict {
  const ratio = estimateRatio(ratios, tests);
  const slow = 1 + threshold;
  const fast = 1 / (1 + threshold);
  if (ratio.low > slow) return { verdict: "slower", ratio };
  if (ratio.high < fast) return { verdict: "faster", ratio };
  if (ratio.high < slow) return { verdict: "same", ratio };
  return { verdict: "unsure", ratio };
}

/** The median ratio, with an interval that holds however often it is looked at. */
function estimateRatio(ratios: readonly number[], tests: number): Estimate {
  const sorted = new Float64Array(ratios).sort();
  const n = sorted.length;
  if (n === 0) return { median: 1, low: 0, high: Infinity };
  const median = (sorted[Math.floor((n - 1) / 2)]! + sorted[Math.floor(n / 2)]!) / 2;

  // Wealth falls with each ratio that is below, and the bounds lie near the middle.
  const winningWealth = tests / FALSE_ALARM_RATE;
  let rank = Math.ceil(n / 2);
  while (rank > 0 && wealthAfter(n, rank - 1) < winningWealth) rank--;
  if (rank === 0) return { median, low: 0, high: Infinity };
  return { median, low: sorted[rank - 1]!, high: sorted[n - rank]! };
}

/** What a stake of 1 on "above" has grown to after `n` ratios, of which `below` were below. */
function wealthAfter(n: number, below: number): number {
  let sum = 0;
  for (const chance of BETS) {
    sum += Math.exp((n - below) * Math.log(2 * chance) + below * Math.log(2 - 2 * chance));
  }
  return sum / BETS.length;
}
