import {
  isInDecibels,
  MAIN_MEASURE,
  type MeasureIn,
  measuresIn,
  titleWithUnit,
} from "../../../bench/results/quality_measures.ts";
import type { SummaryRow } from "../../../bench/results/summary.ts";
import { UNRANKED } from "../../../bench/results/unranked.ts";
import { bytesMoved } from "../../../bench/results/work_measures.ts";
import { formatInterval, formatPsnrOf, isOneFrame } from "../../page/format.ts";
import { type Content, html, type Markup } from "../../page/markup.ts";
import { formatTimeOrBound } from "../../page/predictions.ts";
import { formatIntermediates } from "../../page/scores.ts";

/** A summary row, with what only the table knows of it. */
export interface TableRow extends SummaryRow {
  link: Markup;
  onFront: boolean;
  /** The number of the note under the table that gives its reason. */
  note?: number;
}

/** A column of the results table. */
export interface Column {
  /** What the address calls it. */
  name: string;
  title: string;
  /** Its title where times are predicted, if that is another. */
  predictedTitle?: string;
  numeric?: boolean;
  /** Whether a first press sorts from high to low. */
  higherIsBetter?: boolean;
  /** Whether it is left out when no row has a value. */
  optional?: boolean;
  /** What the column sorts by. Undefined where the row has no value. */
  key: (row: TableRow) => number | string | undefined;
  cell: (row: TableRow) => Content;
}

const NO_NUMBER = "—";
const QUALITY = measuresIn("report");

/** The column that the table starts sorted by. */
export const TIME_COLUMN: Column = {
  name: "time",
  title: "Time (ms)",
  predictedTitle: "Predicted time (ms)",
  numeric: true,
  key: (row) => row.timeMs?.median,
  cell: (row) => formatTimeOrBound(row) ?? NO_NUMBER,
};

/** The columns, left to right. */
const COLUMNS: Column[] = [
  {
    name: "filter",
    title: "Filter",
    key: (row) => row.filter,
    cell: (row) => [
      row.link,
      row.ownBorder && html`
        <span class="muted">${row.border}</span>
      `,
      row.unranked && html`<br><span class="muted">${UNRANKED[row.unranked].label}</span>`,
    ],
  },
  TIME_COLUMN,
  ...QUALITY.filter(isInDecibels).map(qualityColumn),
  {
    name: "intermediate",
    title: "Between passes",
    key: (row) => row.intermediateFormats && formatIntermediates(row),
    cell: formatIntermediates,
  },
  {
    name: "interval",
    title: "Time, 95% interval",
    predictedTitle: "Predicted, ± median error",
    numeric: true,
    key: ({ timeMs }) => isOneFrame(timeMs) ? undefined : timeMs?.low,
    cell: (row) => row.timeMs ? formatInterval(row.timeMs) : NO_NUMBER,
  },
  ...QUALITY.filter((measure) => !isInDecibels(measure)).map(qualityColumn),
  numeric("passes", "Passes", (row) => row.work?.passes, String),
  numeric(
    "samples",
    "Samples per pixel",
    (row) => row.work?.samplesPerPixel,
    (count) => count.toFixed(1),
  ),
  {
    ...numeric(
      "bytes",
      "MB moved",
      ({ work }) => bytesMoved(work),
      (bytes) => (bytes / 1e6).toPrecision(3),
    ),
    optional: true,
  },
  { name: "family", title: "Family", key: (row) => row.family, cell: (row) => row.family },
  {
    name: "status",
    title: "Status",
    key: statusText,
    cell: (row) =>
      html`<span class="${row.status}">${statusText(row)}</span>${
        row.note && ` (note ${row.note})`
      }`,
  },
];

/** Work is known only at the timed size, so among predictions its columns may be empty. */
const PREDICTED_COLUMNS: Column[] = COLUMNS.map((column) => ({
  ...column,
  title: column.predictedTitle ?? column.title,
  optional: column.optional || ["passes", "samples"].includes(column.name),
}));

/** The columns that some rows call for. */
export function columnsFor(rows: TableRow[], isPredicted: boolean): Column[] {
  return (isPredicted ? PREDICTED_COLUMNS : COLUMNS)
    .filter(({ optional, key }) => !optional || rows.some((row) => key(row) !== undefined));
}

/** The rows in a column's order. Those with no value come last in either direction. */
export function sortRows(rows: TableRow[], column: Column, descending: boolean): TableRow[] {
  return rows.toSorted((first, second) => {
    const a = column.key(first);
    const b = column.key(second);
    if (a === undefined && b === undefined) return 0;
    if (a === undefined) return 1;
    if (b === undefined) return -1;
    const order = typeof a === "number" && typeof b === "number"
      ? a - b
      : String(a).localeCompare(String(b), "en", { numeric: true });
    return descending ? -order : order;
  });
}

function qualityColumn(measure: MeasureIn<"report">): Column {
  const { name, report, format, better, optional } = measure;
  const column = numeric(report.column, titleWithUnit(measure), (row) => row[name], format);
  if (name === MAIN_MEASURE) column.cell = (row) => formatPsnrOf(row) ?? NO_NUMBER;
  return { ...column, higherIsBetter: better === "bigger", optional };
}

function numeric(
  name: string,
  title: string,
  key: (row: TableRow) => number | undefined,
  format: (value: number) => string,
): Column {
  const cell = (row: TableRow): string => {
    const value = key(row);
    return value === undefined ? NO_NUMBER : format(value);
  };
  return { name, title, numeric: true, key, cell };
}

function statusText(row: TableRow): string {
  const { status, ranked, unranked, onFront, onlyOn, noTimeReason, lowerBoundMs } = row;
  if (noTimeReason && status === "skipped") {
    return lowerBoundMs === undefined ? "no prediction" : "lower bound";
  }
  if (onlyOn && status === "skipped") return "one image";
  if (status !== "ok") return status;
  if (!ranked) return unranked ? "not ranked" : "floor, not ranked";
  return onFront ? "Pareto front" : "ok";
}
