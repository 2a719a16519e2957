/**
 * Where one of the user's filters stands among its rivals.
 *
 * @module
 */
import { fastestReaching, isClearlyLess } from "../../bench/results/fastest.ts";
import type { SummaryRow } from "../../bench/results/summary.ts";
import { UNRANKED } from "../../bench/results/unranked.ts";
import { formatDb, formatTime, isOneFrame } from "./format.ts";

/** A row against the fastest rival that is at least as good, or why it is compared with none. */
export function standing(row: SummaryRow, rows: readonly SummaryRow[]): string {
  if (row.worstPsnr === undefined && row.status !== "ok") return `${row.status}: ${row.reason}`;
  if (row.unranked) return `not ranked: ${UNRANKED[row.unranked].label}`;
  if (row.worstPsnr === undefined) return "not scored";
  if (row.noTimeReason) return row.noTimeReason;
  const others = rows.filter((other) => other !== row);
  const { winner, untimed } = fastestReaching(others, row.worstPsnr);
  const hasUnpredictedRival = untimed.some(({ noTimeReason }) => noTimeReason);
  if (!winner && hasUnpredictedRival) return "nothing as good has a predicted time";
  if (!winner) return "nothing else reaches its PSNR";
  const gain = `${formatDb(winner.worstPsnr - row.worstPsnr)} dB better`;
  const gainAndTime = `${winner.filter} is ${gain}, in ${formatTime(winner.timeMs)} ms`;
  if (!row.timeMs) return gainAndTime;
  if (isOneFrame(row.timeMs) || isOneFrame(winner.timeMs)) {
    return `${gainAndTime}; one frame cannot rank them`;
  }
  if (isClearlyLess(row.timeMs, winner.timeMs)) {
    const doubt = hasUnpredictedRival ? ", of those with a predicted time" : "";
    return `on the front: nothing as good is as fast${doubt}`;
  }
  if (!isClearlyLess(winner.timeMs, row.timeMs)) {
    const tie = row.timeMs.predictedFor ? "too close to call" : "about as fast";
    return `${winner.filter} is ${tie}, and ${gain}`;
  }
  const speedUp = row.timeMs.median / winner.timeMs.median;
  return `${winner.filter} is ${speedUp.toFixed(1)}× as fast, and ${gain}`;
}

/** The verdict under "Your filters". One that is not ranked has its work in place of a rival. */
export function ownVerdict(row: SummaryRow, rows: readonly SummaryRow[]): string {
  const reads = row.unranked && row.work && `${row.work.samplesPerPixel.toFixed(1)} reads/px`;
  return [standing(row, rows), reads].filter(Boolean).join("; ");
}

/** Whether a row's filter ran at its blur, for a time or a score. */
export function hasFigures({ timeMs, psnr, onlyOn }: SummaryRow): boolean {
  return timeMs !== undefined || psnr !== undefined || onlyOn !== undefined;
}

/** A row's time, worst PSNR and work, such as `1.20 ms, 52.1 dB, 2 passes, 18.0 reads a pixel`. */
export function figuresPhrase({ timeMs, worstPsnr, work, status }: SummaryRow): string {
  const figures = [
    timeMs && `${formatTime(timeMs)} ms`,
    worstPsnr !== undefined && `${formatDb(worstPsnr)} dB`,
    work && `${work.passes} ${work.passes === 1 ? "pass" : "passes"}`,
    work && `${work.samplesPerPixel.toFixed(1)} reads a pixel`,
  ];
  return figures.filter(Boolean).join(", ") || (status === "ok" ? "not timed" : status);
}
