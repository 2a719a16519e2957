/**
 * What `predict` prints, and the words for predicted times that `recommend` shares.
 *
 * @module
 */
import { sum } from "simple-statistics";
import { tooCloseToCall } from "../../bench/predict/model.ts";
import type { Profile } from "../../bench/predict/profile.ts";
import { labelsOf } from "../../bench/results/case.ts";
import type { Prediction } from "../../bench/results/results.ts";
import { named } from "../../reports/page/format.ts";
import { profileErrorNote } from "../../reports/page/predictions.ts";
import { formatMs, unique } from "../../support/numbers.ts";
import { oneLine, type Row, styled, table } from "./terminal.ts";

/** The frame rate that memory traffic is given at. */
export const FRAMES_PER_SECOND = 60;
/** A table of up to this many filters is followed by each one's passes. */
const MAX_DETAILED = 3;

/** A prediction, with what follows from it. */
export interface PredictionRow extends Prediction {
  /** Its time over that of `copy`, on the same profile, size and format. */
  timesCopy?: number;
  /** The time of `copy` is a lower bound itself. */
  copyIsBound?: boolean;
  /** Memory traffic at {@linkcode FRAMES_PER_SECOND}. */
  gigabytesPerSecond?: number;
}

/** A predicted time in milliseconds, after `≥` if it is a lower bound. No unit. */
export function formatPredicted({ predictedMs, lowerBound }: Prediction): string {
  return predictedMs === undefined ? "-" : `${lowerBound ? "≥" : ""}${formatMs(predictedMs)}`;
}

/** Says that a profile's times are predictions, and how far they are off. */
export function predictedLabel(profile: Profile): string {
  return oneLine(`Predicted for ${profile.name}, not measured. ${profileErrorNote(profile)}`);
}

/** A line for each reason that some predictions are lower bounds. */
export function lowerBoundNotes(predictions: readonly Prediction[]): string[] {
  const bounded = predictions.filter(({ lowerBound }) => lowerBound);
  return [...Map.groupBy(bounded, ({ lowerBound }) => lowerBound)].map(([reason, group]) =>
    oneLine(
      `≥ Only a lower bound for ${named(unique(group.map(({ filter }) => filter)))}: ${reason}`,
    )
  );
}

/** A table for each profile and setting. With `withPasses`, or few filters, every pass is listed. */
export function predictionTables(
  profiles: readonly Profile[],
  rows: readonly PredictionRow[],
  withPasses = false,
): string {
  const paragraphs = profiles.flatMap((profile) => {
    const own = rows.filter((row) => row.profile === profile.name);
    return [
      `${styled("bold", predictedLabel(profile))}\n${oneLine(`Source: ${profile.source}`)}`,
      ...[...Map.groupBy(own, settingOf)].flatMap(([setting, rivals]) => [
        `${styled("bold", oneLine(setting))}\n${rivalsTable(profile, rivals)}`,
        ...withPasses || rivals.length <= MAX_DETAILED ? [passesTable(fastestFirst(rivals))] : [],
      ]),
    ];
  });
  return [...paragraphs, legend(profiles, rows)].filter(Boolean).join("\n\n");
}

function settingOf(row: Prediction): string {
  return [...row.scene === undefined ? [] : [row.scene], ...labelsOf(row)].join(", ");
}

/** The rows that have a time, in its order. */
function fastestFirst(rows: readonly PredictionRow[]): PredictionRow[] {
  return rows.filter(({ predictedMs }) => predictedMs !== undefined)
    .sort((a, b) => a.predictedMs! - b.predictedMs!);
}

/** The filters of one setting, the fastest first, over why any has a bound or no number. */
function rivalsTable(profile: Profile, rivals: readonly PredictionRow[]): string {
  const timed = fastestFirst(rivals);
  const lines = timed.map((row, index): Row => {
    const above = timed[index - 1];
    const isClose = above && profile.error &&
      tooCloseToCall(above.predictedMs!, row.predictedMs!, profile);
    return {
      cells: [
        isClose ? "~" : "",
        row.filter,
        formatPredicted(row),
        formatTimesCopy(row),
        formatTraffic(row.gigabytesPerSecond!),
        `${row.passes!.length}`,
        limitsOf(row),
      ],
    };
  });
  const header = ["", "filter", "predicted ms", "× copy", "GB/s", "passes", "limited by"];
  const missing = [...Map.groupBy(rivals.filter(({ reason }) => reason), ({ reason }) => reason)]
    .map(([reason, group]) =>
      oneLine(`No number for ${group.map(({ filter }) => filter).join(", ")}: ${reason}`)
    );
  const body = lines.length > 0 ? [table(header, "llrrrrl", lines)] : [];
  return [...body, ...lowerBoundNotes(timed), ...missing].join("\n");
}

function formatTimesCopy({ timesCopy, lowerBound, copyIsBound }: PredictionRow): string {
  if (timesCopy === undefined) return "-";
  const multiple = timesCopy.toFixed(timesCopy < 100 ? 1 : 0);
  if (copyIsBound) return `(${multiple})`;
  return lowerBound ? `≥${multiple}` : multiple;
}

function formatTraffic(gigabytesPerSecond: number): string {
  return `${Number(gigabytesPerSecond.toPrecision(3))}`;
}

/** What limits a frame's passes, as `reads 80% (2), pass overhead 20% (4)`, the largest share first. */
function limitsOf({ passes = [], predictedMs = 0 }: Prediction): string {
  const limits = [...Map.groupBy(passes, ({ limit }) => limit)]
    .map(([limit, group]) => ({
      limit,
      count: group.length,
      share: sum(group.map((pass) => pass.predictedMs)) / predictedMs,
    }))
    .sort((a, b) => b.share - a.share);
  if (limits.length === 1) return limits[0]!.limit;
  return limits.map(({ limit, count, share }) => `${limit} ${Math.round(100 * share)}% (${count})`)
    .join(", ");
}

function passesTable(rivals: readonly Prediction[]): string {
  const lines = rivals.flatMap(({ filter, passes = [] }) =>
    passes.map(({ label, predictedMs, limit }, index): Row => ({
      cells: ["", index === 0 ? filter : "", label, formatMs(predictedMs), limit],
    }))
  );
  if (lines.length === 0) return "";
  return table(["", "filter", "pass", "predicted ms", "limited by"], "lllrl", lines);
}

function legend(profiles: readonly Profile[], rows: readonly PredictionRow[]): string {
  const unknown = profiles.filter(({ error }) => !error).map(({ name }) => name);
  return [
    unknown.length < profiles.length &&
    "~ is too close to call against the filter above: the difference is within the error.",
    unknown.length > 0 && oneLine(`With no known error, no order on ${named(unknown)} is certain.`),
    rows.some(({ copyIsBound }) => copyIsBound) &&
    "A multiple in brackets is of the lower bound of copy.",
    `GB/s is memory traffic at ${FRAMES_PER_SECOND} frames a second, with a perfect cache.`,
    "Each limit has its share of the time, and its count of passes. --passes lists every pass.",
  ].filter(Boolean).join("\n");
}
