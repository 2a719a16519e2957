import { Command } from "commander";
import { join } from "node:path";
import { Lab } from "../bench/lab.ts";
import { sparseColumn } from "../bench/paper/sparse_table.ts";
import { TABLE_NAMES, type TableName } from "../bench/paper/table.ts";
import { PICTURES_FILE } from "../bench/pictures.ts";
import { casesOf, readResults, type Results } from "../bench/results.ts";
import { Run } from "../bench/runner.ts";
import type { RunOptions } from "../bench/schedule.ts";
import type { Suite } from "../bench/suite.ts";
import { renderReport } from "../reports/html.ts";
import { counted } from "../reports/format.ts";
import { requireWritable, writeAtomically } from "../support/files.ts";
import { writeJson } from "../support/json.ts";
import { measureTables, reportFaults } from "./paper.ts";
import { resultsTable } from "./results_table.ts";
import {
  DEFAULT_OUT,
  knownFilters,
  settingsOf,
  type SuiteFlags,
  suiteOf,
  withSuiteFlags,
} from "./suite_options.ts";
import { EXIT, oneLine, onInterrupt, Progress } from "./terminal.ts";
import { parseShard } from "./values.ts";

type RunFlags = SuiteFlags & Pick<RunOptions, "shard"> & { paper?: boolean };

/** `blurbench run`. */
export const runCommand: Command = withSuiteFlags(new Command("run"))
  .description("measure time and quality, and write results.json and index.html")
  .option("--shard <i/n>", "measure one of n parts, for `merge` to join", parseShard)
  .option("--paper", "also reproduce all of the papers' tables, for the report")
  .action(async (flags: RunFlags) => {
    const settings = settingsOf(flags);
    const suite = await suiteOf(settings, await knownFilters(settings));
    const out = settings.out ?? DEFAULT_OUT;
    const [resultsPath, reportPath] = [join(out, "results.json"), join(out, "index.html")];
    requireWritable(resultsPath);
    requireWritable(reportPath);

    using lab = await Lab.open();
    const run = await Run.plan(lab, suite, {
      command: Deno.args,
      shard: flags.shard,
      pictures: true,
    });
    {
      using progress = new Progress();
      using _ = onInterrupt(() => savePartial(run.results, out));
      await run.measure(progress.update);
    }
    writeJson(resultsPath, run.results);
    const { pictures } = run.album!;
    writeJson(join(out, PICTURES_FILE), pictures);
    // After the results are safe, so that nothing that happens here can lose them.
    const names = paperTablesFor(suite, flags);
    if (names.length > 0) {
      using _ = onInterrupt(() => console.error(`\nInterrupted. Every case is in ${resultsPath}`));
      const { tables, faults } = await measureTables(lab, names, suite.budgetMs);
      const column = tables.some(({ id }) => id === "sparse-2") ? [] : sparseColumn(run.results);
      writeJson(resultsPath, { ...run.results, paper: tables.concat(column ?? []) });
      reportFaults(faults);
    }
    // Read back, so that the table and the report show what was stored and nothing else.
    const results = readResults(resultsPath);
    console.log(resultsTable(results));
    writeAtomically(reportPath, await renderReport(results, pictures));
    console.log(`\nWrote ${resultsPath} and ${reportPath}`);

    const failed = casesOf(results).filter(({ status }) => status === "failed");
    if (failed[0]) {
      const { filter, reason } = failed[0];
      console.error(oneLine(`${counted(failed.length, "case")} failed. ${filter}: ${reason}`));
      Deno.exitCode = EXIT.gpuFault;
    }
  });

/** Only the first shard has any, since `merge` refuses two tables with one id. */
function paperTablesFor({ filters }: Suite, { shard, paper }: RunFlags): readonly TableName[] {
  if (shard && shard.index > 1) return [];
  if (paper) return TABLE_NAMES;
  return filters.some(({ family }) => family === "pyramid") ? ["kraus-1"] : [];
}

/** Under a name of its own, so that the last whole run is not lost to half of one. */
function savePartial(results: Results, out: string): void {
  const path = join(out, "results.partial.json");
  writeJson(path, results);
  console.error(`\nInterrupted. The finished cases are in ${path}`);
}
