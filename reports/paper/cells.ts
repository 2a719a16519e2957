/**
 * A paper table as text, for the terminal and the page alike.
 *
 * @module
 */
import type { Cell, Column } from "../../bench/paper/table.ts";

/** A cell with its column's digits. A figure that does not exist is a dash. */
export function formatCell(cell: Cell | undefined, { digits, significant }: Column): string {
  if (typeof cell !== "number" || digits === undefined) return String(cell ?? "–");
  if (!significant) return withoutNegativeZero(cell.toFixed(digits));
  const text = cell.toPrecision(Math.max(1, digits));
  const hasExponent = text.includes("e+");
  return hasExponent ? cell.toFixed(0) : text;
}

/** Turns `-0.00` into `0.00`. */
function withoutNegativeZero(text: string): string {
  return Number(text) === 0 ? text.replace("-", "") : text;
}

/** Whether a column holds figures, and so is set to the right. */
export function isNumeric({ digits }: Column): boolean {
  return digits !== undefined;
}

/** Neighbouring columns under one heading, or under none. */
export interface Span {
  group?: string;
  columns: Column[];
}

/** The columns, in runs that share a heading. */
export function spansOf(columns: readonly Column[]): Span[] {
  const spans: Span[] = [];
  for (const column of columns) {
    const last = spans.at(-1);
    if (last && last.group === column.group) last.columns.push(column);
    else spans.push({ group: column.group, columns: [column] });
  }
  return spans;
}
