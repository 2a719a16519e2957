import type { BenchContext } from "../../bench/context.ts";
import { reproduce, type Reproduced } from "../../bench/paper/reproduce.ts";
import type { Column, PaperTable, TableName } from "../../bench/paper/table.ts";
import { EXIT } from "../../host/process.ts";
import { formatCell, isNumeric, spansOf } from "../../reports/paper/cells.ts";
import { oneLine, styled, table, withProgress } from "./terminal.ts";

const LINE_WIDTH = 100;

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
  const cells = rows.map((row) => columns.map((column, at) => formatCell(row[at], column)));
  const widthOf = (column: Column): number =>
    Math.max(column.name.length, ...cells.map((row) => row[columns.indexOf(column)]!.length));
  const headings = spansOf(columns).map(({ group, columns }) => {
    const width = columns.map(widthOf).reduce((sum, next) => sum + 2 + next);
    return group ? `${group} `.padEnd(width, "─").trimEnd() : " ".repeat(width);
  }).join("  ").trimEnd();
  const names = columns.map(({ name }) => name);
  const align = columns.map((column) => isNumeric(column) ? "r" : "l").join("");
  const body = table(names, align, cells.map((cells) => ({ cells })));
  return headings ? `${styled("dim", headings)}\n${body}` : body;
}

function wrapped(text: string, indent = ""): string {
  const line = new RegExp(`\\S.{0,${LINE_WIDTH - indent.length - 1}}(?= |$)|\\S+`, "g");
  return (oneLine(text).match(line) ?? []).join(`\n${indent}`);
}
