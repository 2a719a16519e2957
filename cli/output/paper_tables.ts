import type { BenchContext } from "../../bench/context.ts";
import { reproduce, type Reproduced } from "../../bench/paper/reproduce.ts";
import type { Column, PaperTable, TableName } from "../../bench/paper/table.ts";
import { EXIT } from "../../host/process.ts";
import { formatCell, isNumeric, spansOf } from "../../reports/paper/cells.ts";
import { oneLine, styled, table, withProgress } from "./terminal.ts";

const LINE_WIDTH = 100;
/** What `table` puts between columns. */
const COLUMN_GAP = "  ";

/** Measures the named tables, with progress on standard error. */
export function measureTables(
  context: BenchContext,
  names: readonly TableName[],
  budgetMs: number,
): Promise<Reproduced> {
  return withProgress((onProgress) => reproduce(context, names, { budgetMs, onProgress }));
}

/** Prints what went wrong, if anything did, and sets the exit code. */
export function reportFaults(faults: readonly string[]): void {
  for (const fault of faults) {
    console.error(oneLine(fault));
    Deno.exitCode = EXIT.gpuFault;
  }
}

/** A table with its caption and notes. */
export function tableText(paper: PaperTable): string {
  return [
    styled("bold", paper.title),
    wrapped(`${paper.caption} Published figures: ${paper.source}.`),
    "",
    grid(paper),
    "",
    ...paper.notes.map((note) => `- ${wrapped(note, "  ")}`),
  ].join("\n");
}

/** The table, under a line that rules off each group of columns. */
function grid({ columns, rows }: PaperTable): string {
  const textRows = rows.map((row) =>
    columns.map((column, index) => formatCell(row[index], column))
  );
  const names = columns.map(({ name }) => name);
  const align = columns.map((column) => isNumeric(column) ? "r" : "l").join("");
  const body = table(names, align, textRows.map((cells) => ({ cells })));
  const headings = groupHeadings(columns, textRows);
  return headings ? `${styled("dim", headings)}\n${body}` : body;
}

/** Each group's name, then a rule to the end of its columns. Empty if there are no groups. */
function groupHeadings(columns: Column[], textRows: string[][]): string {
  const widthOf = (column: Column): number => {
    const index = columns.indexOf(column);
    return Math.max(column.name.length, ...textRows.map((row) => row[index]!.length));
  };
  const headings = spansOf(columns).map((span) => {
    const width = span.columns.map(widthOf).reduce((sum, next) => sum + COLUMN_GAP.length + next);
    return span.group ? `${span.group} `.padEnd(width, "─").trimEnd() : " ".repeat(width);
  });
  return headings.join(COLUMN_GAP).trimEnd();
}

/** Breaks text at spaces to fit `LINE_WIDTH`, with `indent` before each line but the first. */
function wrapped(text: string, indent = ""): string {
  const width = LINE_WIDTH - indent.length;
  // As many whole words as fit, or else one word that is too long.
  const line = new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S+`, "g");
  const lines = oneLine(text).match(line) ?? [];
  return lines.join(`\n${indent}`);
}
