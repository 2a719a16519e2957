/**
 * Which filter gives a quality in the least time, and what the run leaves in doubt.
 *
 * @module
 */
import { tooCloseToCall } from "../predict/model.ts";
import {
  isMeasured,
  type MeasuredRow,
  rivalsKey,
  type ShownTime,
  type SummaryRow,
} from "./summary.ts";

/** A floor on the PSNR of the worst image, or a ceiling on the median time. */
export type Goal = { minPsnr: number } | { maxMs: number };

/** The ranked filters of one setting, judged against a PSNR. */
export interface Fastest<Row extends SummaryRow = SummaryRow> {
  /** The row with the lowest median time of those that reach the PSNR. A tie goes to the higher PSNR. */
  winner?: Row & MeasuredRow;
  /** Other rows that reach the PSNR, with time bounds that overlap the winner's. Fastest first. */
  overlapping: (Row & MeasuredRow)[];
  /** Rows that reach the PSNR, but have no time. */
  untimed: Row[];
  /** Rows that have no PSNR, and are not known to be slower than the winner. */
  unscored: Row[];
  /** The row with the highest PSNR, where none reaches the one asked for. */
  nearest?: Row & { worstPsnr: number };
}

/** One frame has no interval. It is taken to be within this factor of the median, which is generous. */
const ONE_FRAME_DOUBT = 10;

/** Where a median time may lie, in ms. */
export function timeBounds(timeMs: MeasuredRow["timeMs"]): { low: number; high: number } {
  if (timeMs.samples.length !== 1) return timeMs;
  return { low: timeMs.median / ONE_FRAME_DOUBT, high: timeMs.median * ONE_FRAME_DOUBT };
}

/** Whether one time is less than another by more than their intervals, or their profile's error. */
export function isClearlyLess(time: ShownTime, other: ShownTime): boolean {
  if (!time.predictedFor) return timeBounds(time).high < timeBounds(other).low;
  return time.median < other.median &&
    !tooCloseToCall(time.median, other.median, time.predictedFor);
}

/** The fastest ranked row whose worst image has at least `minPsnr` dB. Rows must be rivals. */
export function fastestReaching<Row extends SummaryRow>(
  rows: readonly Row[],
  minPsnr: number,
): Fastest<Row> {
  if (new Set(rows.map(rivalsKey)).size > 1) {
    throw new Error("Cannot rank rows that differ in σ, size, format or shape. Select one first.");
  }
  const ranked = rows.filter((row) => row.ranked);
  const scored = ranked.filter((row): row is Row & { worstPsnr: number } =>
    row.worstPsnr !== undefined
  );
  const reaching = scored.filter((row) => row.worstPsnr >= minPsnr);
  const [winner, ...slower] = reaching.filter((row): row is Row & MeasuredRow => isMeasured(row))
    .sort((a, b) => a.timeMs.median - b.timeMs.median || b.worstPsnr - a.worstPsnr);
  const mayWin = ({ timeMs }: SummaryRow): boolean =>
    !winner || !timeMs || !isClearlyLess(winner.timeMs, timeMs);
  return {
    winner,
    overlapping: slower.filter(mayWin),
    untimed: reaching.filter((row) => !row.timeMs),
    unscored: ranked.filter((row) => row.worstPsnr === undefined && mayWin(row)),
    nearest: reaching.length > 0 ? undefined : scored.sort((a, b) => b.worstPsnr - a.worstPsnr)[0],
  };
}
