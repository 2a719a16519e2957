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
import {
  configOf,
  knownFilters,
  type SuiteFlags,
  suiteOf,
  withFallbackProfile,
} from "../../config/suite.ts";
import { parseShard } from "../../config/values.ts";
import { requireWritable, writeAtomically } from "../../host/files.ts";
import { writeJson } from "../../host/json.ts";
import { perform } from "../../host/perform.ts";
import { DENO } from "../../host/platform.ts";
import { EXIT, onInterrupt } from "../../host/process.ts";
import { readResults } from "../../host/stored.ts";
import type { PluginSource } from "../../plugins/plugin.ts";
import { borderWarnings } from "../../reports/page/environment.ts";
import { counted } from "../../reports/page/format.ts";
import { renderPage } from "../../reports/page/page.ts";
import { reportPage } from "../../reports/run/report.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { keepResults } from "../journal.ts";
import { type BrowserFlags, browserOptions } from "../options/browser.ts";
import { flag, withSuiteFlags } from "../options/flags.ts";
import { runSummary } from "../output/answer.ts";
import { measureTables, reportFaults } from "../output/paper_tables.ts";
import { oneLine, withProgress } from "../output/terminal.ts";

type RunFlags = SuiteFlags & Pick<RunOptions, "shard"> & BrowserFlags & {
  paper?: boolean;
  all?: boolean;
  deviceName?: string;
};

/** `blurbench run`. */
export const runCommand: Command = withSuiteFlags(new Command("run"))
  .description("measure time and quality, and write results.json and index.html")
  .option("--all", "print every table, and not only the answer")
  .option("--device-name <name>", "what reports call this machine, in place of its adapter")
  .option("--shard <i/n>", "measure one of n parts, for `merge` to join", parseShard)
  .addOption(
    new Option("--paper", "also reproduce all of the papers' tables, for the report").conflicts(
      "browser",
    ),
  )
  .addOption(flag("browser"))
  .addOption(flag("browserArg"))
  .action(runSuite);

async function runSuite(flags: RunFlags): Promise<void> {
  const settings = configOf(flags);
  const suite = withFallbackProfile(await suiteOf(settings, await knownFilters(settings)));
  const out = settings.out ?? DEFAULTS.out;
  const resultsPath = join(out, "results.json");
  const reportPath = join(out, "index.html");
  requireWritable(resultsPath);
  requireWritable(reportPath);

  const job = {
    kind: "run",
    suite,
    options: { command: Deno.args, shard: flags.shard, pictures: true },
  } as const;
  // Under a name of its own, so that the last whole run is not lost to half of one.
  const partialPath = join(out, "results.partial.json");
  const nameDevice = ({ environment }: Results): void => {
    environment.deviceName = flags.deviceName?.trim() || undefined;
  };
  const run = await keepingFinished(partialPath, ({ onProgress, onResults }) =>
    perform(job, {
      ...browserOptions(flags),
      onProgress,
      onResults(latest) {
        nameDevice(latest.results);
        onResults?.(latest);
      },
    }));
  nameDevice(run.results);
  writeJson(resultsPath, run.results);
  writeJson(join(out, PICTURES_FILE), run.pictures);
  // After the results are safe, so that nothing that happens here can lose them.
  const tableNames = paperTablesFor(suite, flags);
  if (tableNames.length > 0) {
    await addPaperTables(resultsPath, run.results, tableNames, suite.budgetMs);
  }

  // Read back, so that the table and the report show what was stored and nothing else.
  const results = readResults(resultsPath);
  const pluginIds = suite.filters.filter(({ plugin }) => plugin).map(({ id }) => id);
  console.log(runSummary(results, pluginIds, flags.all));
  writeAtomically(reportPath, await renderPage(DENO, reportPage(results, run.pictures)));
  console.log(`\nWrote ${resultsPath} and ${reportPath}`);
  for (const warning of [...borderWarnings(results), ...unsizedWarnings(suite)]) {
    console.error(oneLine(`Warning: ${warning}`));
  }
  reportFailedCases(results);
}

/** A warning for each pipeline that draws the same blur at every σ, and does not say which that is. */
function unsizedWarnings({ filters }: Suite): string[] {
  return filters.flatMap(({ id, plugin: source, takes, target }) => {
    const plugin = source as PluginSource | undefined;
    if (plugin?.kind !== "pipeline" || target === "none" || takes?.includes("blurMap")) return [];
    const { sigma, parameter, passes } = plugin.file;
    if (sigma !== undefined || parameter || /\bsigma[XY]?\b/.test(JSON.stringify(passes))) {
      return [];
    }
    return `nothing sizes ${id}, so it was scored against σ that may not be its own. ` +
      `Set "sigma" in ${plugin.path}: \`blurbench init\` on its shaders measures it.`;
  });
}

/** Measures some of the papers' tables, and stores the results again with them. */
async function addPaperTables(
  resultsPath: string,
  results: Results,
  names: readonly TableName[],
  budgetMs: number,
): Promise<void> {
  using _ = onInterrupt(() => console.error(`\nInterrupted. Every case is in ${resultsPath}`));
  using context = await BenchContext.open(DENO);
  const { tables, faults } = await measureTables(context, names, budgetMs);
  // The run's own cases may give one column of this table, where it was not measured whole.
  const hasSparseTable = tables.some(({ id }) => id === "sparse-2");
  const column = hasSparseTable ? undefined : sparseColumn(results);
  writeJson(resultsPath, { ...results, paper: column ? [...tables, column] : tables });
  reportFaults(faults);
}

/** If any case failed, names the first and sets the exit code. */
function reportFailedCases(results: Results): void {
  const failed = casesOf(results).filter(({ status }) => status === "failed");
  if (failed.length === 0) return;
  const { filter, reason } = failed[0]!;
  console.error(oneLine(`${counted(failed.length, "case")} failed. ${filter}: ${reason}`));
  Deno.exitCode = EXIT.gpuFault;
}

/** The papers' tables to measure. Only the first shard has any, as `merge` refuses an id twice. */
function paperTablesFor(
  { filters }: Suite,
  { shard, paper, browser }: RunFlags,
): readonly TableName[] {
  if (browser || (shard && shard.index > 1)) return [];
  if (paper) return TABLE_NAMES;
  return filters.some(({ family }) => family === "pyramid") ? ["kraus-1"] : [];
}

/** Shows a run's progress, and saves its finished cases if it is interrupted, crashes or fails. */
async function keepingFinished<T>(
  path: string,
  measure: (listeners: Listeners) => Promise<T>,
): Promise<T> {
  let latest: Results | undefined;
  const save = (what: string): void => {
    if (!latest) return;
    writeJson(path, latest);
    console.error(`\n${what} The finished cases are in ${path}`);
  };
  const onResults: Listeners["onResults"] = ({ results }) => {
    latest = results;
    keepResults(path, results);
  };
  using _ = onInterrupt(() => save("Interrupted."));
  try {
    return await withProgress((onProgress) => measure({ onProgress, onResults }));
  } catch (error) {
    save("The run could not go on.");
    throw error;
  }
}
