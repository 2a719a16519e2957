import type { BenchContext } from "../context.ts";
import { ReportPictures } from "../pictures/report_pictures.ts";
import type { Pictures } from "../results/pictures.ts";
import { type Results, RESULTS_VERSION } from "../results/results.ts";
import type { OnProgress, RunnerOptions } from "./batch.ts";
import { Runner } from "./runner.ts";
import { runSettingsOf, type Suite } from "./suite.ts";
import { type BatchOptions, SuiteBatches } from "./suite_batches.ts";

/** How to run a suite, as against what is in it. */
export interface RunOptions extends BatchOptions, Omit<RunnerOptions, "budgetMs" | "shape"> {
  /** The arguments that reproduce the run. */
  command?: string[];
}

/** A suite, laid out as cases and ready to measure. */
export interface Run {
  /** Whole at every moment: a case is listed as skipped until it has been measured. */
  results: Results;
  /** What a report shows of the outputs, if the options ask for it. */
  pictures: Pictures;
  measure(onProgress?: OnProgress): Promise<Results>;
}

/** Lists and plans every case. An image that cannot be read fails here, before any long work. */
export async function planRun(
  context: BenchContext,
  suite: Suite,
  options: RunOptions = {},
): Promise<Run> {
  const results = emptyResults(context, suite, options.command ?? []);
  const report = new ReportPictures(context, suite, results.environment.date);

  const listing = new SuiteBatches(context, suite, { ...options, results, report });
  await listing.addUniformBlurs();
  listing.addScenes();

  const runner = await Runner.plan(context, listing.batches, {
    ...options,
    budgetMs: suite.budgetMs,
    shape: suite.shape,
  });
  return {
    results,
    pictures: report.pictures,
    async measure(onProgress) {
      await runner.run(onProgress);
      return results;
    },
  };
}

/** Results that describe the machine, the settings and the filters, and have no cases yet. */
function emptyResults(context: BenchContext, suite: Suite, command: string[]): Results {
  return {
    schemaVersion: RESULTS_VERSION,
    environment: context.describe(),
    command,
    settings: runSettingsOf(suite),
    filters: suite.filters.map(({ id, family, summary, source, shape, ranked = true }) => (
      { id, family, summary, source, shape, ranked }
    )),
    quality: [],
    timing: [],
  };
}
