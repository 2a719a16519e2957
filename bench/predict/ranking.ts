/**
 * Ranks scored filters by predicted time, on one profile or on several at once.
 *
 * @module
 */
import type { Goal } from "../results/fastest.ts";
import type { Prediction } from "../results/results.ts";
import type { SummaryRow } from "../results/summary.ts";
import { tooCloseToCall } from "./model.ts";
import type { Profile } from "./profile.ts";

/** A filter with a predicted time on every profile. */
export interface Predicted {
  filter: string;
  /** On the profile where it is slowest. */
  predictedMs: number;
  /** One for each profile, in their order. */
  predictions: (Prediction & { predictedMs: number })[];
}

/** A filter with measured scores and predicted times. It has no `timeMs`. */
export type PredictedRow = SummaryRow & Predicted & { psnr: number; worstPsnr: number };

/** The filters in order of merit, and the rivals that the predictions do not settle. */
export interface PredictedRanking {
  /** Those that meet the goal on every profile, the best first. */
  ranking: PredictedRow[];
  /** Where none does, the one that comes closest. */
  nearest?: PredictedRow;
  /** The ids of rivals that may be the better choice, within the profiles' errors. */
  tooCloseToCall: string[];
  /** The ids of rivals that would win, if their lower bounds were their times. */
  onlyBounded: string[];
}

/** A filter's time on each profile. */
export function timesMs({ predictions }: Predicted): number[] {
  return predictions.map(({ predictedMs }) => predictedMs);
}

/** Whether some profile lacks a rate for this filter's work. One of peak rates treats all alike. */
export function lacksRate({ predictions }: Predicted, profiles: readonly Profile[]): boolean {
  return predictions.some(({ lowerBound }, index) =>
    lowerBound !== undefined && profiles[index]!.kind !== "lower-bound"
  );
}

/** Whether a time is within a profile's median error of a budget, on either side of it. */
export function isNearBudget(predictedMs: number, maxMs: number, { error }: Profile): boolean {
  return error !== undefined && Math.abs(predictedMs - maxMs) <= error.median * maxMs;
}

/** Whether a filter is within a budget on every profile, or over it by no more than the error. */
export function mayFit(row: Predicted, maxMs: number, profiles: readonly Profile[]): boolean {
  return timesMs(row)
    .every((ms, index) => ms <= maxMs || isNearBudget(ms, maxMs, profiles[index]!));
}

/**
 * Ranks rows for a goal. GPUs differ many times over in speed, so for a floor on PSNR the best is the
 * filter that is never far behind the fastest. A lower bound shows neither that a filter is fast nor
 * that it fits, so such a filter comes after those with a full prediction.
 */
export function rankPredicted(
  rows: readonly PredictedRow[],
  goal: Goal,
  profiles: readonly Profile[],
): PredictedRanking {
  const fastest = rows.filter(({ ranked }) => ranked)
    .sort((a, b) => a.predictedMs - b.predictedMs || b.worstPsnr - a.worstPsnr);
  const finest = fastest.toSorted((a, b) => b.worstPsnr - a.worstPsnr);
  const meeting = "minPsnr" in goal
    ? byWorstSlowdown(fastest.filter(({ worstPsnr }) => worstPsnr >= goal.minPsnr), profiles)
    : finest.filter(({ predictedMs }) => predictedMs <= goal.maxMs);
  const isBounded = (row: PredictedRow): boolean => lacksRate(row, profiles);
  const ranking = [...meeting.filter((row) => !isBounded(row)), ...meeting.filter(isBounded)];
  const [winner] = ranking;
  const ahead = winner ? meeting.slice(0, meeting.indexOf(winner)) : [];
  const close = "minPsnr" in goal
    ? meeting.filter((row) => row !== winner && isAsFast(row, winner!, profiles))
    : finest.filter((row) =>
      row.predictedMs > goal.maxMs && mayFit(row, goal.maxMs, profiles) &&
      row.worstPsnr > (winner?.worstPsnr ?? -Infinity)
    );
  const [closest] = "minPsnr" in goal ? finest : fastest;
  return {
    ranking,
    nearest: winner ? undefined : closest,
    tooCloseToCall: close.filter((row) => !ahead.includes(row)).map(({ filter }) => filter),
    onlyBounded: ahead.map(({ filter }) => filter),
  };
}

/** Rows by the most that each takes on any profile, over the time of the fastest there. */
function byWorstSlowdown(rows: PredictedRow[], profiles: readonly Profile[]): PredictedRow[] {
  const leastMs = profiles.map((_, index) => Math.min(...rows.map((row) => timesMs(row)[index]!)));
  const slowdown = (row: PredictedRow): number =>
    Math.max(...timesMs(row).map((ms, index) => ms / leastMs[index]!));
  return rows.toSorted((a, b) => slowdown(a) - slowdown(b));
}

/** Whether no profile shows a rival to be clearly slower than the winner. */
function isAsFast(rival: Predicted, winner: Predicted, profiles: readonly Profile[]): boolean {
  const winnerMs = timesMs(winner);
  return timesMs(rival).every((ms, index) =>
    ms <= winnerMs[index]! || tooCloseToCall(ms, winnerMs[index]!, profiles[index]!)
  );
}
