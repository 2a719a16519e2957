import type { Filter } from "../../filters/filter.ts";
import { widestSigma } from "../../image/sigma.ts";
import { findUndeclared } from "../artefacts/undeclared.ts";
import type { BenchContext } from "../context.ts";
import { ReportPictures } from "../pictures/report_pictures.ts";
import { addPredictions } from "../predict/predict.ts";
import { byNearness } from "../results/case.ts";
import type { Pictures } from "../results/pictures.ts";
import { type FilterInfo, type Results, RESULTS_VERSION } from "../results/results.ts";
import type { OnProgress, RunnerOptions } from "./batch.ts";
import { Runner } from "./runner.ts";
import { blursOf, runSettingsOf, type Suite } from "./suite.ts";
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
  asked: Suite,
  options: RunOptions = {},
): Promise<Run> {
  const suite = withRampModes(asked);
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
  for (const [index, filter] of suite.filters.entries()) {
    const undeclared = await undeclaredBy(context, suite, filter);
    if (undeclared) results.filters[index]!.undeclared = undeclared;
  }
  const predict = (onProgress: OnProgress): Promise<void> =>
    addPredictions(context, suite, results, { ...options, onProgress });
  return {
    results,
    pictures: report.pictures,
    async measure(onProgress) {
      await runner.run(onProgress, options.qualityOnly ? undefined : predict);
      return results;
    },
  };
}

/** A suite whose `varyingMode`, if it has one, takes the place of what filters with a ramp declare. */
function withRampModes(suite: Suite): Suite {
  const { varyingMode: varying } = suite;
  if (!varying) return suite;
  const filters = suite.filters.map((filter) => filter.ramp ? { ...filter, varying } : filter);
  return { ...suite, filters };
}

/** What a plug-in does not declare. It is probed at its own σ, or the suite's nearest the main one. */
async function undeclaredBy(
  context: BenchContext,
  suite: Suite,
  filter: Filter,
): Promise<FilterInfo["undeclared"]> {
  const [blur] = blursOf(suite, suite.sigmas)
    .sort((a, b) => byNearness(widestSigma(a), widestSigma(b)));
  if (!filter.plugin || !blur) return undefined;
  const { sigma, sigmaY } = filter;
  return await findUndeclared(
    context,
    filter,
    sigma === undefined ? blur : { ...blur, sigma, sigmaY },
  );
}

/** Only a uniform blur of the whole frame is ranked, since any other has another job than its rivals. */
function infoOf(filter: Filter): FilterInfo {
  const { id, family, summary, source, shape, target, ramp, region } = filter;
  const ranked = filter.ranked !== false && !target && !ramp && !region;
  return { id, family, summary, source, shape, ranked, ...target && { target } };
}

/** Results that describe the machine, the settings and the filters, and have no cases yet. */
function emptyResults(context: BenchContext, suite: Suite, command: string[]): Results {
  return {
    schemaVersion: RESULTS_VERSION,
    environment: context.describe(),
    command,
    settings: runSettingsOf(suite),
    filters: suite.filters.map(infoOf),
    quality: [],
    timing: [],
  };
}
