import type { SummaryRow } from "../../bench/summary.ts";
import { formatDb, formatError, formatInterval, formatMs, formatSsim } from "../format.ts";
import { type Content, html } from "../markup.ts";

/** A summary row that knows whether it is on the Pareto front. */
export type TableRow = SummaryRow & { onFront: boolean };

/** A column of the results table. */
export interface Column {
  title: string;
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

/** The column that the table starts sorted by. */
export const TIME_COLUMN: Column = numeric("Time (ms)", (row) => row.timeMs?.median, formatMs);

/** The columns, left to right. */
export const COLUMNS: Column[] = [
  { title: "Filter", key: (row) => row.filter, cell: (row) => row.filter },
  TIME_COLUMN,
  { ...numeric("PSNR (dB)", (row) => row.psnr, formatDb), higherIsBetter: true },
  {
    ...numeric("Own shape (dB)", (row) => row.ownShapePsnr, formatDb),
    higherIsBetter: true,
    optional: true,
  },
  {
    title: "Time, 95% interval",
    numeric: true,
    key: (row) => row.timeMs?.low,
    cell: (row) => row.timeMs ? formatInterval(row.timeMs) : NO_NUMBER,
  },
  { ...numeric("SSIM", (row) => row.ssim, formatSsim), higherIsBetter: true },
  numeric("Max error", (row) => row.maxError, formatError),
  numeric("Passes", (row) => row.work?.passes, String),
  numeric("Samples per pixel", (row) => row.work?.samplesPerPixel, (count) => count.toFixed(1)),
  { title: "Family", key: (row) => row.family, cell: (row) => row.family },
  {
    title: "Status",
    key: standing,
    cell: (row) =>
      html`<span class="${row.status}">${standing(row)}</span>${row.reason && `: ${row.reason}`}`,
  },
];

/** The rows in a column's order. Those with no value come last in either direction. */
export function sortRows(rows: TableRow[], column: Column, descending: boolean): TableRow[] {
  return rows.toSorted((first, second) => {
    const [a, b] = [column.key(first), column.key(second)];
    if (a === undefined || b === undefined) {
      return Number(a === undefined) - Number(b === undefined);
    }
    const order = typeof a === "number" && typeof b === "number"
      ? a - b
      : String(a).localeCompare(String(b), "en", { numeric: true });
    return descending ? -order : order;
  });
}

function numeric(
  title: string,
  key: (row: TableRow) => number | undefined,
  format: (value: number) => string,
): Column {
  const cell = (row: TableRow): string => {
    const value = key(row);
    return value === undefined ? NO_NUMBER : format(value);
  };
  return { title, numeric: true, key, cell };
}

function standing({ status, ranked, onFront }: TableRow): string {
  if (status !== "ok") return status;
  if (!ranked) return "floor, not ranked";
  return onFront ? "Pareto front" : "ok";
}
