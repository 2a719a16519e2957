/**
 * The words that go with a prediction, in pages and in the terminal.
 *
 * @module
 */
import type { Profile } from "../../bench/predict/profile.ts";
import { settingName } from "../../bench/results/case.ts";
import type { CheckedPrediction } from "../../bench/results/predicted.ts";
import type { SummaryRow } from "../../bench/results/summary.ts";
import { formatMs } from "../../support/numbers.ts";
import { counted, formatTime, listed } from "./format.ts";

/** A sentence on how far a profile's predictions can be trusted. */
export function profileErrorNote({ name, kind, error }: Profile): string {
  if (kind === "lower-bound") return `${name} gives only lower bounds, which rank nothing.`;
  if (!error) return `The error of ${name} is unknown.`;
  return `The error of ${name} is ${percent(error.median)} at the median, and ` +
    `${percent(error.worst)} at worst.`;
}

/** A row's time, or its lower bound after `≥`. No unit. */
export function formatTimeOrBound({ timeMs, lowerBoundMs }: SummaryRow): string | undefined {
  if (timeMs) return formatTime(timeMs);
  return lowerBoundMs === undefined ? undefined : `≥${formatMs(lowerBoundMs)}`;
}

/** For each reason that some rows have no predicted time, a sentence that names their filters. */
export function unpredictedNotes(
  rows: readonly SummaryRow[],
  nameAll: (filters: string[]) => string = listed,
): string[] {
  const unpredicted = rows.filter(({ noTimeReason }) => noTimeReason !== undefined);
  return [...Map.groupBy(unpredicted, ({ noTimeReason }) => noTimeReason!)].map(([why, group]) => {
    const filters = [...new Set(group.map(({ filter }) => filter))];
    return `For ${nameAll(filters)}, ${why.replace(/\.$/, "")}.`;
  });
}

/** The headings over {@linkcode checkedCells}. */
export const CHECKED_HEADINGS: string[] = [
  "Filter",
  "Case",
  "Measured (ms)",
  "Predicted (ms)",
  "Error",
];

/** A prediction beside its measurement, as a row of a table. */
export function checkedCells({ timed, predictedMs, error }: CheckedPrediction): string[] {
  return [
    timed.filter,
    settingName(timed),
    formatTime(timed.timeMs!),
    formatMs(predictedMs),
    `${error < 0 ? "-" : "+"}${percent(Math.abs(error))}`,
  ];
}

/** A sentence that gives the median and the worst error of some predictions. */
export function checkedSummary(checked: readonly CheckedPrediction[]): string {
  const errors = checked.map(({ error }) => Math.abs(error)).sort((a, b) => a - b);
  const middle = (errors.length - 1) / 2;
  const median = (errors[Math.floor(middle)]! + errors[Math.ceil(middle)]!) / 2;
  return `Over ${counted(errors.length, "case")} of this run, predictions miss by ` +
    `${percent(median)} at the median, and ${percent(errors.at(-1)!)} at worst.`;
}

function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}
