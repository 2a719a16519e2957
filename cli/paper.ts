import { Command } from "commander";
import { join } from "node:path";
import { describeEnvironment } from "../bench/environment.ts";
import { Lab } from "../bench/lab.ts";
import { reproduce, type Reproduced } from "../bench/paper/reproduce.ts";
import { type Column, type PaperTable, TABLE_NAMES, type TableName } from "../bench/paper/table.ts";
import { RESULTS_VERSION } from "../bench/results.ts";
import { DEFAULT_BUDGET_MS } from "../bench/suite.ts";
import { type PaperFile, renderPaperPage } from "../reports/paper.ts";
import { formatCell, isNumeric, spansOf } from "../reports/paper_cells.ts";
import { requireWritable, writeAtomically } from "../support/files.ts";
import { writeJson } from "../support/json.ts";
import { EXIT, oneLine, Progress, styled, table } from "./terminal.ts";
import { listOf, oneOf, parseBudget } from "./values.ts";

const LINE_WIDTH = 100;

interface PaperFlags {
  tables?: TableName[];
  budget?: number;
  json?: boolean;
  out?: string;
}

/** `blurbench paper`. */
export const paperCommand: Command = new Command("paper")
  .description("reproduce the papers' tables, beside their published figures")
  .option(
    "--tables <names>",
    `${TABLE_NAMES.join(", ")} (default: all)`,
    listOf(oneOf(TABLE_NAMES)),
  )
  .option(
    "--budget <seconds>",
    `skip a case predicted to take longer (default: ${DEFAULT_BUDGET_MS / 1000})`,
    parseBudget,
  )
  .option("--json", "print JSON in place of the tables")
  .option("--out <dir>", "also write paper.json and paper.html there")
  .action(async ({ tables: names, budget, json, out }: PaperFlags) => {
    const paths = out === undefined
      ? undefined
      : { json: join(out, "paper.json"), page: join(out, "paper.html") };
    Object.values(paths ?? {}).forEach(requireWritable);

    using lab = await Lab.open();
    const environment = describeEnvironment(lab);
    const budgetMs = budget === undefined ? DEFAULT_BUDGET_MS : 1000 * budget;
    const { tables: paper, faults } = await measureTables(lab, names ?? TABLE_NAMES, budgetMs);
    const file: PaperFile = {
      schemaVersion: RESULTS_VERSION,
      environment,
      command: Deno.args,
      paper,
    };
    console.log(json ? JSON.stringify(file, null, 2) : paper.map(tableText).join("\n\n"));
    if (paths) {
      writeJson(paths.json, file);
      writeAtomically(paths.page, await renderPaperPage(file));
      console.error(`\nWrote ${paths.json} and ${paths.page}`);
    }
    reportFaults(faults);
  });

/** Measures the named tables, with progress on standard error. */
export async function measureTables(
  lab: Lab,
  names: readonly TableName[],
  budgetMs: number,
): Promise<Reproduced> {
  using progress = new Progress();
  return await reproduce(lab, names, { budgetMs, onProgress: progress.update });
}

/** Prints what went wrong, if anything did, and sets the exit code. */
export function reportFaults(faults: readonly string[]): void {
  for (const fault of faults) {
    console.error(oneLine(fault));
    Deno.exitCode = EXIT.gpuFault;
  }
}

function tableText(paper: PaperTable): string {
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
