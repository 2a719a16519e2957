import { Command, Option } from "commander";
import type { Goal } from "../../bench/results/fastest.ts";
import { isMeasured, type SummaryRow } from "../../bench/results/summary.ts";
import type { PickDetails, Recommendation } from "../../bench/run/recommend.ts";
import type { Suite } from "../../bench/run/suite.ts";
import { exportWords } from "../../codegen/command.ts";
import type { Config } from "../../config/config.ts";
import {
  capableFilter,
  configOf,
  filtersFor,
  type PluginFlags,
  suiteOf,
} from "../../config/suite.ts";
import { numberIn, parseImages, parseSize } from "../../config/values.ts";
import type { Filter } from "../../filters/filter.ts";
import { perform } from "../../host/perform.ts";
import { EXIT } from "../../host/process.ts";
import { readResults } from "../../host/stored.ts";
import type { Size } from "../../image/image.ts";
import { sigmasOf } from "../../image/sigma.ts";
import { shellCommand } from "../../reports/page/format.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { type BrowserFlags, browserOptions } from "../options/browser.ts";
import { type BlurFlags, flag, withBlurFlags, withPluginFlags } from "../options/flags.ts";
import { type SceneFlags, scenesNamed, withSceneFlags } from "../options/scene_flags.ts";
import { predictedAdvice } from "../output/predicted_advice.ts";
import { advice, type Choice } from "../output/recommendation.ts";
import { sceneAdvice } from "../output/scene_advice.ts";
import { storedAdvice } from "../output/stored_advice.ts";
import { withProgress } from "../output/terminal.ts";
import { answerFromRuns } from "./recommend_from.ts";

interface RecommendFlags extends PluginFlags, BlurFlags, BrowserFlags, SceneFlags {
  size?: Size;
  minPsnr?: number;
  maxMs?: number;
  filters?: string[];
  images?: string[];
  shape?: string;
  profile?: string[];
  budget?: number;
  all?: boolean;
  from?: string[];
  json?: boolean;
}

/** `blurbench recommend`. */
export const recommendCommand: Command = withSceneFlags(
  withBlurFlags(withPluginFlags(new Command("recommend"))),
)
  .description("name the filter to ship for a quality or a time, on this GPU or a profile's")
  .option("--size <WxH>", "the frame to time (default: 1920x1080, or a scene's own)", parseSize)
  .option("--min-psnr <dB>", "find the fastest filter that is this good", numberIn(0, 200))
  .addOption(
    new Option("--max-ms <ms>", "find the best filter that is this fast")
      .argParser(numberIn(1e-4, 1e6)).conflicts("minPsnr"),
  )
  .addOption(flag("filters"))
  .option("--images <names>", "what to score on (default: the photographs)", parseImages)
  .addOption(flag("shape"))
  .addOption(flag("profile"))
  .addOption(flag("budget"))
  .option("--all", "measure even the filters that are predicted to be far too slow")
  .addOption(flag("browser"))
  .addOption(flag("browserArg"))
  .addOption(
    new Option("--from <results...>", "answer for all the devices of some stored runs, with no GPU")
      .conflicts(["browser", "browserArg", "all", "images", "budget", "profile"]),
  )
  .option("--json", "print JSON")
  .action(async (flags: RecommendFlags) => {
    const [scene, ...others] = scenesNamed(flags);
    if (others.length > 0) {
      throw new InputError("A recommendation is for one scene. Name just one.");
    }
    if (flags.sigma === undefined && scene === undefined) {
      throw new InputError("Say how much to blur, with --sigma, or name a blur map with --scenes.");
    }
    const goal = goalOf(flags);
    if (flags.from) recommendFromStored(flags.from, scene, goal, flags);
    else await recommendByMeasuring(scene, goal, flags);
  });

function goalOf({ minPsnr, maxMs }: RecommendFlags): Goal {
  if (minPsnr !== undefined) return { minPsnr };
  if (maxMs !== undefined) return { maxMs };
  throw new InputError("Say what matters: --min-psnr for a quality, or --max-ms for a time.");
}

function recommendFromStored(
  paths: string[],
  scene: string | undefined,
  goal: Goal,
  flags: RecommendFlags,
): void {
  const { sigma = flags.sceneSigma, border, format, intermediate, rounding, shape, size, filters } =
    flags;
  const runs = paths.map((name) => ({ name, results: readResults(name) }));
  const sigmas = sigma === undefined ? {} : sigmasOf(sigma);
  const blur = {
    ...sigmas,
    border,
    format,
    intermediate,
    rounding,
    shape,
    varyingMode: flags.varying,
  };
  const answer = answerFromRuns(runs, { goal, blur, scene, size, filters });
  if (flags.json) console.log(JSON.stringify({ goal, ...answer }, null, 2));
  else console.log(storedAdvice(goal, answer));
}

async function recommendByMeasuring(
  scene: string | undefined,
  goal: Goal,
  flags: RecommendFlags,
): Promise<void> {
  const settings = {
    sigma: flags.sigma === undefined ? [] : [flags.sigma],
    border: flags.border === undefined ? undefined : [flags.border],
    scenes: [],
    artefacts: false,
    format: flags.format,
    intermediate: flags.intermediate,
    rounding: flags.rounding === undefined ? undefined : [flags.rounding],
    filters: flags.filters,
    images: flags.images,
    shape: flags.shape,
    profile: flags.profile ?? configOf({ config: flags.config }).profile,
    budget: flags.budget,
  };
  const known = await filtersFor(flags);
  const suite = scene === undefined
    ? await suiteOf(settings, known)
    : await sceneSuite({ ...settings, scenes: [scene] }, known, flags);
  const options = { goal, size: flags.size ?? DEFAULTS.size, all: flags.all };
  const recommendation = await withProgress((onProgress) =>
    perform({ kind: "recommend", suite, options }, { ...browserOptions(flags), onProgress })
  );

  console.log(answerText(goal, recommendation, flags));
  const outcomes = [...recommendation.unmeasured, ...recommendation.results.sceneArtefacts ?? []];
  if (outcomes.some(({ status }) => status === "failed")) Deno.exitCode = EXIT.gpuFault;
}

/** A recommendation in words, or as JSON. */
function answerText(goal: Goal, recommendation: Recommendation, flags: RecommendFlags): string {
  const { float32Filterable, predicted, scene } = recommendation;
  function choiceOf<Row extends SummaryRow>(pick: Row & PickDetails): Choice<Row> {
    const command = exportCommand(pick, flags, float32Filterable);
    // JSON leaves out what is undefined.
    return { ...pick, exportable: undefined, exportCommand: command };
  }

  const picks = recommendation.picks.map(choiceOf);
  const predictedPicks = predicted?.picks.map(choiceOf) ?? [];
  if (flags.json) {
    const answer = jsonAnswer(goal, recommendation, predicted ? predictedPicks : picks);
    return JSON.stringify(answer, null, 2);
  }
  if (predicted) return predictedAdvice(goal, { ...recommendation, predicted }, predictedPicks);
  if (scene) return sceneAdvice(goal, recommendation, scene, picks);
  return advice(goal, recommendation, picks);
}

/** The suite of one scene, with those of the chosen filters that take a blur map. */
async function sceneSuite(
  settings: Config,
  known: Filter[],
  { sceneSigma, varying, size }: RecommendFlags,
): Promise<Suite> {
  const onScene = { sceneSigma, varying, size: size && [size], artefacts: true };
  const suite = await suiteOf({ ...settings, ...onScene }, known);
  const filters = suite.filters.filter(({ takes }) => takes?.includes("blurMap"));
  // This throws, and names the filters that do take one.
  if (filters.length === 0) capableFilter(suite.filters[0]!.id, known, { varying: true });
  return { ...suite, filters };
}

/** What `--json` prints. Where no filter meets the goal, the first pick is only the nearest. */
function jsonAnswer(goal: Goal, recommendation: Recommendation, picks: SummaryRow[]): object {
  const { predicted, unmeasured, unranked, ruledOut, scene, results } = recommendation;
  const { ranking, nearest } = predicted ?? recommendation;
  const isJudged = (row: SummaryRow): boolean => predicted ? row.status === "ok" : isMeasured(row);
  const undeclared = results.filters.flatMap(({ id, undeclared }) =>
    undeclared ? { filter: id, ...undeclared } : []
  );
  const meetingGoal = nearest ? [] : picks;
  return {
    goal,
    winner: meetingGoal[0] ?? null,
    runnersUp: meetingGoal.slice(1),
    nearest: nearest ? picks[0] : nearest,
    unmeasured,
    unranked,
    undeclared,
    ruledOut,
    ...scene && {
      scene: scene.scene,
      varying: scene.varyingMode ?? "spread",
      ranking,
      missingGoal: scene.rows.filter((row) =>
        row.ranked && isJudged(row) && !ranking.some(({ filter }) => filter === row.filter)
      ),
    },
    ...predicted && {
      profiles: predicted.profiles,
      tooCloseToCall: predicted.tooCloseToCall,
      onlyBounded: predicted.onlyBounded,
    },
    environment: results.environment,
  };
}

/** The `blurbench export` that writes a filter as it was measured, if there is one. */
function exportCommand(
  pick: SummaryRow & PickDetails,
  { shape, plugin: plugins, config }: RecommendFlags,
  float32Filterable: boolean,
): string | undefined {
  const isTapPlan = pick.exportable;
  const words = exportWords({ ...pick, isTapPlan, shape, config, plugins, float32Filterable });
  return words && shellCommand(words);
}
