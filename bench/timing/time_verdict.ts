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
  const sorted = Float64Array.from(ratios).sort();
  const n = sorted.length;
  const wealth = (below: number): number =>
    BETS.reduce(
      (sum, p) => sum + Math.exp((n - below) * Math.log(2 * p) + below * Math.log(2 - 2 * p)),
      0,
    ) / BETS.length;
  // Wealth falls with each ratio that is below, and the bounds lie near the middle.
  let beaten = Math.ceil(n / 2);
  while (beaten > 0 && wealth(beaten - 1) < tests / FALSE_ALARM_RATE) beaten--;
  const low = sorted[beaten - 1] ?? 0;
  const high = sorted[n - beaten] ?? Infinity;
  const ratio = { median: n > 0 ? (sorted[(n - 1) >> 1]! + sorted[n >> 1]!) / 2 : 1, low, high };
  const slow = 1 + threshold;
  const fast = 1 / (1 + threshold);
  if (low > slow) return { verdict: "slower", ratio };
  if (high < fast) return { verdict: "faster", ratio };
  return { verdict: high < slow && low > fast ? "same" : "unsure", ratio };
}
