/**
 * The lines of a run's summary that say what has fewer numbers than the rest, or none.
 *
 * @module
 */
import { labelsOf } from "../../bench/results/case.ts";
import { type AnyCase, casesOf, type Results } from "../../bench/results/results.ts";
import { summarise, type SummaryRow } from "../../bench/results/summary.ts";
import { sigmaName } from "../../image/sigma.ts";
import { counted } from "../../reports/page/format.ts";
import { unique } from "../../support/numbers.ts";
import { oneLine } from "./terminal.ts";

const MAX_NAMES = 4;
const MAX_REASONS = 4;

/** The filters that were measured only briefly, and then the cases that were not measured. */
export function gapLines(results: Results): string[] {
  const briefRows = summarise(results).filter(({ onlyOn, timeMs }) => onlyOn && timeMs);
  const unmeasured = unmeasuredCases(results, briefRows);
  return [...briefLines(briefRows), ...reasonLines(unmeasured)].map(oneLine);
}

/** The cases with no number, less those that do not apply or that a brief row accounts for. */
function unmeasuredCases(results: Results, briefRows: SummaryRow[]): AnyCase[] {
  const keyOf = (entry: SummaryRow | AnyCase): string =>
    `${entry.filter} ${labelsOf(entry, "blur")}`;
  const briefKeys = new Set(briefRows.map(keyOf));
  return casesOf(results).filter((entry) => {
    if (entry.status === "ok" || entry.reasonCode === "not-applicable") return false;
    return entry.reasonCode !== "default-suite" || !briefKeys.has(keyOf(entry));
  });
}

function briefLines(rows: SummaryRow[]): string[] {
  if (rows.length === 0) return [];
  const { image } = rows[0]!.onlyOn!;
  const filters = firstFew(rows.map(({ filter }) => filter));
  return [
    `Scored on ${image} alone, timed by one frame and not inspected, since they are slow here:`,
    `${counted(rows.length, "case")} of ${filters}. Name any with --filters for the rest.`,
  ];
}

/** A line for each reason that cases have no number. */
function reasonLines(unmeasured: AnyCase[]): string[] {
  const lines = [...Map.groupBy(unmeasured, whyUnmeasured)].map(([why, cases]) => {
    const names = cases.map((entry) => `${entry.filter} at σ ${sigmaName(entry)}`);
    return `${why}: ${firstFew(names)}.`;
  });
  if (lines.length <= MAX_REASONS) return lines;
  return [
    ...lines.slice(0, MAX_REASONS),
    `The report lists ${lines.length - MAX_REASONS} more reasons.`,
  ];
}

function whyUnmeasured({ status, reasonCode, reason }: AnyCase): string {
  if (status === "failed") return "Failed";
  if (reasonCode === "default-suite") return "Left out, as too slow";
  if (reasonCode === "over-budget") return "Predicted to outlast --budget";
  return `Skipped (${reason})`;
}

/** The first few distinct names, and how many more there are. */
function firstFew(names: string[]): string {
  const distinct = unique(names);
  const shown = distinct.slice(0, MAX_NAMES).join(", ");
  const more = distinct.length - MAX_NAMES;
  return more > 0 ? `${shown} and ${more} more` : shown;
}
