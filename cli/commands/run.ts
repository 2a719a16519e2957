import { join } from "node:path";
import { Command, Option } from "commander";
import { BenchContext } from "../../bench/context.ts";
import type { Listeners } from "../../bench/jobs.ts";
import { sparseColumn } from "../../bench/paper/schuster/table.ts";
import { TABLE_NAMES, type TableName } from "../../bench/paper/table.ts";
import { PICTURES_FILE } from "../../bench/results/pictures.ts";
import { casesOf, type Results } from "../../bench/results/results.ts";
import type { RunOptions } from "../../bench/run/run.ts";
import type { Suite } from "../../bench/run/suite.ts";
import { configOf, knownFilters, type SuiteFlags, suiteOf } from "../../config/suite.ts";
import { parseShard } from "../../config/values.ts";
import { requireWritable, writeAtomically } from "../../host/files.ts";
import { writeJson } from "../../host/json.ts";
import { perform, type Where } from "../../host/perform.ts";
import { DENO } from "../../host/platform.ts";
import { EXIT, onInterrupt } from "../../host/process.ts";
import { readResults } from "../../host/stored.ts";
import { borderWarnings } from "../../reports/page/environment.ts";
import { counted } from "../../reports/page/format.ts";
import { renderPage } from "../../reports/page/page.ts";
import { reportPage } from "../../reports/run/report.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { keepResults } from "../journal.ts";
import { flag, withSuiteFlags } from "../options/flags.ts";
import { runSummary } from "../output/answer.ts";
import { measureTables, reportFaults } from "../output/paper_tables.ts";
import { oneLine, withProgress } from "../output/terminal.ts";

type RunFlags = SuiteFlags & Pick<RunOptions, "shard"> & Pick<Where, "browser"> & {
  paper?: boolean;
  all?: boolean;
};

/** `blurbench run`. */
export const runCommand: Command = withSuiteFlags(new Command("run"))
  .description("measure time and quality, and write results.json and index.html")
  .option("--all", "print every table, and not only the answer")
  .option("--shard <i/n>", "measure one of n parts, for `merge` to join", parseShard)
  .addOption(
    new Option("--paper", "also reproduce all of the papers' tables, for the report").conflicts(
      "browser",
    ),
  )
  .addOption(flag("browser"))
  .action(async (flags: RunFlags) => {
    const settings = configOf(flags);
    const suite = await suiteOf(settings, await knownFilters(settings));
    const out = settings.out ?? DEFAULTS.out;
    const resultsPath = join(out, "results.json");
    const reportPath = join(out, "index.html");
    requireWritable(resultsPath);
    requireWritable(reportPath);

    const options = { command: Deno.args, shard: flags.shard, pictures: true };
    // Under a name of its own, so that the last whole run is not lost to half of one.
    const run = await keepingFinished(
      join(out, "results.partial.json"),
      (onResults) =>
        withProgress((onProgress) =>
          perform({ kind: "run", suite, options }, {
            browser: flags.browser,
            onProgress,
            onResults,
          })
        ),
    );
    writeJson(resultsPath, run.results);
    const { pictures } = run;
    writeJson(join(out, PICTURES_FILE), pictures);
    // After the results are safe, so that nothing that happens here can lose them.
    const names = paperTablesFor(suite, flags);
    if (names.length > 0) {
      using _ = onInterrupt(() => console.error(`\nInterrupted. Every case is in ${resultsPath}`));
      using context = await BenchContext.open(DENO);
      const { tables, faults } = await measureTables(context, names, suite.budgetMs);
      const column = tables.some(({ id }) => id === "sparse-2") ? [] : sparseColumn(run.results);
      writeJson(resultsPath, { ...run.results, paper: tables.concat(column ?? []) });
      reportFaults(faults);
    }
    // Read back, so that the table and the report show what was stored and nothing else.
    const results = readResults(resultsPath);
    const own = suite.filters.filter(({ plugin }) => plugin).map(({ id }) => id);
    console.log(runSummary(results, own, flags.all));
    writeAtomically(reportPath, await renderPage(DENO, reportPage(results, pictures)));
    console.log(`\nWrote ${resultsPath} and ${reportPath}`);

    for (const warning of borderWarnings(results)) console.error(oneLine(`Warning: ${warning}`));
    const failed = casesOf(results).filter(({ status }) => status === "failed");
    if (failed[0]) {
      const { filter, reason } = failed[0];
      console.error(oneLine(`${counted(failed.length, "case")} failed. ${filter}: ${reason}`));
      Deno.exitCode = EXIT.gpuFault;
    }
  });

/** Only the first shard has any, since `merge` refuses two tables with one id. */
function paperTablesFor(
  { filters }: Suite,
  { shard, paper, browser }: RunFlags,
): readonly TableName[] {
  if (browser || (shard && shard.index > 1)) return [];
  if (paper) return TABLE_NAMES;
  return filters.some(({ family }) => family === "pyramid") ? ["kraus-1"] : [];
}

/** Saves a run's finished cases to `path` if it is interrupted, crashes or cannot go on. */
async function keepingFinished<T>(
  path: string,
  measure: (onResults: Listeners["onResults"]) => Promise<T>,
): Promise<T> {
  let latest: Results | undefined;
  const save = (what: string): void => {
    if (!latest) return;
    writeJson(path, latest);
    console.error(`\n${what} The finished cases are in ${path}`);
  };
  using _ = onInterrupt(() => save("Interrupted."));
  try {
    return await measure(({ results }) => keepResults(path, latest = results));
  } catch (error) {
    save("The run could not go on.");
    throw error;
  }
}
