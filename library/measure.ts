import { z } from "zod";
import { doJob } from "../bench/jobs.ts";
import { parseResults } from "../bench/results/parse.ts";
import { type AnyCase, casesOf } from "../bench/results/results.ts";
import { configSchema } from "../config/config.ts";
import { withFallbackProfile } from "../config/suite.ts";
import type { Filter } from "../filters/filter.ts";
import { sigmaName } from "../image/sigma.ts";
import { counted } from "../reports/page/format.ts";
import { commandFor } from "./command_line.ts";
import type { BlurOptions, OneOrMore } from "./options.ts";
import { requirePermissions, toReadPackage } from "./permissions.ts";
import { GUEST } from "./platform.ts";
import type { Results } from "./results.ts";
import { blurOptionsSchema, parseOptions, suiteFor } from "./suite.ts";

/** What {@linkcode measure} measures. The defaults are those of `blurbench run --filters`. */
export interface MeasureOptions extends BlurOptions {
  /** Scenes whose blur varies by pixel: standard ones by name, blur maps by path, or `"none"`. */
  scenes?: OneOrMore<string | URL>;
  /** The largest σ of each scene's blur map. */
  sceneSigma?: number;
  /** How the reference reads a blur map. The default is each scene's own way. */
  varying?: "spread" | "gather";
  /** False leaves out the artefact probes, which take a second or two for each filter. */
  artefacts?: boolean;
  /** The GPUs to predict times for, by name or file. */
  profile?: OneOrMore<string | URL>;
  /** Keeps pictures of the outputs in the results, for `renderReport`. They can take megabytes. */
  pictures?: boolean;
  /** Stops the run before its next case, and rejects with the signal's reason. */
  signal?: AbortSignal;
}

const optionsSchema = blurOptionsSchema.extend({
  scenes: configSchema.shape.scenes,
  sceneSigma: configSchema.shape.sceneSigma,
  varying: configSchema.shape.varying,
  artefacts: configSchema.shape.artefacts,
  profile: configSchema.shape.profile,
  pictures: z.boolean().optional(),
  signal: z.instanceof(AbortSignal).optional(),
});

/**
 * Measures quality, time and artefacts as `blurbench run` does, with no files and no printing.
 * Each of `filters` is a filter, a built-in id or glob, or a plug-in's path or file URL.
 *
 * A case that a filter cannot serve is listed as skipped, with its reason. If a case fails, this
 * rejects with an error whose `results` hold the whole run.
 *
 * It needs `--allow-read` and `--allow-sys`. With `--allow-env` it keeps Mesa's drivers quiet.
 */
export async function measure(
  filters: OneOrMore<Filter | string | URL>,
  options: MeasureOptions = {},
): Promise<Results> {
  const { pictures, signal, ...settings } = parseOptions("measure", options, optionsSchema);
  const stopIfAborted = (): void => signal?.throwIfAborted();
  stopIfAborted();
  requirePermissions("measure", [
    ...toReadPackage("load its images and workers"),
    { permission: { name: "sys", kind: "cpus" }, purpose: "record the machine" },
    { permission: { name: "sys", kind: "osRelease" }, purpose: "record the machine" },
  ]);
  const suite = withFallbackProfile(await suiteFor("measure", filters, settings));
  const command = commandFor(suite.filters, settings);
  const run = await doJob(GUEST, { kind: "run", suite, options: { command, pictures } }, {
    onResults: stopIfAborted,
    onProgress: stopIfAborted,
  });
  // A timing takes the signal's error for that of its case, and so may end as if it were whole.
  stopIfAborted();

  // Through JSON, so that these are the very results that a file of them gives back.
  const stored = parseResults(JSON.parse(JSON.stringify(run.results)), "results");
  const results: Results = pictures ? { ...stored, pictures: run.pictures } : stored;
  const failed = casesOf(stored).filter(({ status }) => status === "failed");
  if (failed.length > 0) throw failure(failed, results);
  return results;
}

/** An error that names the first failed case, and carries the run. */
function failure(failed: readonly AnyCase[], results: Results): Error {
  const first = failed[0]!;
  const count = counted(failed.length, "case");
  const error = new Error(
    `${count} failed. ${first.filter} at σ ${sigmaName(first)}: ${first.reason}`,
  );
  // Not enumerable, so that printing the error does not print the run.
  return Object.defineProperty(error, "results", { value: results });
}
