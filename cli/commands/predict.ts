import { Command } from "commander";
import { BenchContext } from "../../bench/context.ts";
import { predictCases } from "../../bench/predict/predict.ts";
import type { Profile } from "../../bench/predict/profile.ts";
import type { Prediction } from "../../bench/results/results.ts";
import type { OnProgress } from "../../bench/run/batch.ts";
import type { Suite } from "../../bench/run/suite.ts";
import { configOf, knownFilters, type SuiteFlags, suiteOf } from "../../config/suite.ts";
import { listOf, parseScene, parseSize } from "../../config/values.ts";
import { CATALOGUE, findFilter } from "../../filters/catalogue.ts";
import { SCENE_NAMES } from "../../fixtures/scenes.ts";
import { DENO } from "../../host/platform.ts";
import { EXIT } from "../../host/process.ts";
import { PROFILE_NAMES } from "../../host/profiles.ts";
import { sizeName } from "../../image/image.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { flag, withPluginFlags } from "../options/flags.ts";
import { FRAMES_PER_SECOND, type PredictionRow, predictionTables } from "../output/prediction.ts";
import { withProgress } from "../output/terminal.ts";

type PredictFlags = SuiteFlags & { passes?: boolean; json?: boolean };

/** The reasons for no number that are faults, and not limits of a filter. */
const FAULTS: Prediction["reasonCode"][] = ["gpu-error", "device-lost", "error"];

/** `blurbench predict`. */
export const predictCommand: Command = withPluginFlags(new Command("predict"))
  .description("predict each filter's time on other GPUs, from its counted work")
  .addOption(flag("profile"))
  .addOption(flag("filters"))
  .addOption(flag("sigmas"))
  .addOption(flag("borders"))
  .option(
    "--size <WxH,...>",
    `the frames to predict for (default: ${sizeName(DEFAULTS.size)})`,
    listOf(parseSize),
  )
  .addOption(flag("format"))
  .addOption(flag("intermediate"))
  .addOption(flag("shape"))
  .option(
    "--scenes <names>",
    `also predict under blur maps: ${SCENE_NAMES.join(", ")} or a file`,
    listOf(parseScene),
  )
  .addOption(flag("sceneSigma"))
  .option("--passes", "list every pass, however many filters there are")
  .option("--json", "print JSON")
  .action(predict);

async function predict(flags: PredictFlags): Promise<void> {
  const settings = configOf(flags);
  const scenes = settings.scenes ?? (settings.sceneSigma === undefined ? [] : undefined);
  // Rounding changes no time.
  const asked = { ...settings, scenes, rounding: undefined };
  const suite = await suiteOf(asked, await knownFilters(settings));
  const { profiles = [] } = suite;
  if (profiles.length === 0) {
    throw new InputError(
      `Say which GPU to predict for, with --profile: ${PROFILE_NAMES}, ` +
        "or a file from `blurbench profile`.",
    );
  }
  const rows = await withProgress((onProgress) => predictRows(suite, onProgress));
  if (flags.json) console.log(JSON.stringify(rows.map((row) => jsonEntry(row, profiles)), null, 2));
  else console.log(predictionTables(profiles, rows, flags.passes));
  if (rows.some(({ reasonCode }) => FAULTS.includes(reasonCode))) Deno.exitCode = EXIT.gpuFault;
}

/** The suite's predictions, each set against `copy`, whether or not the suite has that filter. */
async function predictRows(suite: Suite, onProgress: OnProgress): Promise<PredictionRow[]> {
  using context = await BenchContext.open(DENO);
  const sizes = suite.sizes ?? [DEFAULTS.size];
  const predictions = await predictCases(context, suite, sizes, { onProgress });
  const copies = await predictCases(context, {
    ...suite,
    filters: [findFilter("copy", CATALOGUE)],
    sigmas: [DEFAULTS.mainSigma],
    borders: undefined,
    shape: undefined,
    scenes: undefined,
  }, sizes);
  return predictions.map((prediction) => {
    const { predictedMs, bytesMoved } = prediction;
    if (predictedMs === undefined) return prediction;
    const copy = copies.find((each) =>
      each.profile === prediction.profile && sizeName(each) === sizeName(prediction)
    );
    return {
      ...prediction,
      timesCopy: copy?.predictedMs ? predictedMs / copy.predictedMs : undefined,
      copyIsBound: copy?.lowerBound ? true : undefined,
      gigabytesPerSecond: bytesMoved! * FRAMES_PER_SECOND / 1e9,
    };
  });
}

/** One entry of `--json`, where a time or an error that is unknown is null. */
function jsonEntry({ passes, ...row }: PredictionRow, profiles: readonly Profile[]): object {
  const { error = null } = profiles.find(({ name }) => name === row.profile)!;
  return { ...row, size: sizeName(row), predictedMs: row.predictedMs ?? null, error, passes };
}
