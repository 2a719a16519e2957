import { join } from "node:path";
import { Command } from "commander";
import { BenchContext } from "../../bench/context.ts";
import { TABLE_NAMES, type TableName } from "../../bench/paper/table.ts";
import { RESULTS_VERSION } from "../../bench/results/results.ts";
import { listOf, oneOf } from "../../config/values.ts";
import { requireWritable, writeAtomically } from "../../host/files.ts";
import { writeJson } from "../../host/json.ts";
import { DENO } from "../../host/platform.ts";
import { renderPage } from "../../reports/page/page.ts";
import { paperPage } from "../../reports/paper/page.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { flag } from "../options/flags.ts";
import { measureTables, reportFaults, tableText } from "../output/paper_tables.ts";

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
  .addOption(flag("budget"))
  .option("--json", "print JSON in place of the tables")
  .option("--out <dir>", "also write paper.json and paper.html there")
  .action(reproducePapers);

async function reproducePapers(flags: PaperFlags): Promise<void> {
  const { tables: names = TABLE_NAMES, budget = DEFAULTS.budgetSeconds, json, out } = flags;
  const paths = out === undefined
    ? undefined
    : { json: join(out, "paper.json"), page: join(out, "paper.html") };
  if (paths) {
    requireWritable(paths.json);
    requireWritable(paths.page);
  }

  using context = await BenchContext.open(DENO);
  const environment = context.describe();
  const { tables, faults } = await measureTables(context, names, 1000 * budget);
  const file = { schemaVersion: RESULTS_VERSION, environment, command: Deno.args, paper: tables };
  console.log(json ? JSON.stringify(file, null, 2) : tables.map(tableText).join("\n\n"));
  if (paths) {
    writeJson(paths.json, file);
    writeAtomically(paths.page, await renderPage(DENO, paperPage(file)));
    console.error(`\nWrote ${paths.json} and ${paths.page}`);
  }
  reportFaults(faults);
}
