import { Command, Option } from "commander";
import { recommendAcross } from "../../bench/results/across.ts";
import type { Goal } from "../../bench/results/fastest.ts";
import type { MeasuredRow } from "../../bench/results/summary.ts";
import type { Recommendation } from "../../bench/run/recommend.ts";
import { filtersFor, type PluginFlags, suiteOf } from "../../config/suite.ts";
import { numberIn, parseImages, parseSize } from "../../config/values.ts";
import { perform } from "../../host/perform.ts";
import { EXIT } from "../../host/process.ts";
import { readResults } from "../../host/stored.ts";
import type { Size } from "../../image/image.ts";
import { type Sigma, sigmaName, sigmasOf } from "../../image/sigma.ts";
import { shellCommand } from "../../reports/page/format.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { type BrowserFlags, browserOptions } from "../options/browser.ts";
import { type BlurFlags, flag, withBlurFlags, withPluginFlags } from "../options/flags.ts";
import { advice, adviceAcross, type Choice } from "../output/recommendation.ts";
import { withProgress } from "../output/terminal.ts";

interface RecommendFlags extends PluginFlags, BlurFlags, BrowserFlags {
  size?: Size;
  minPsnr?: number;
  maxMs?: number;
  filters?: string[];
  images?: string[];
  shape?: string;
  budget?: number;
  all?: boolean;
  from?: string[];
  json?: boolean;
}

/** `blurbench recommend`. */
export const recommendCommand: Command = withBlurFlags(withPluginFlags(new Command("recommend")))
  .description("measure on this GPU, and name the filter to ship for a quality or a time")
  .option("--size <WxH>", "the frame to time (default: 1920x1080)", parseSize)
  .option("--min-psnr <dB>", "find the fastest filter that is this good", numberIn(0, 200))
  .addOption(
    new Option("--max-ms <ms>", "find the best filter that is this fast")
      .argParser(numberIn(1e-4, 1e6)).conflicts("minPsnr"),
  )
  .addOption(flag("filters"))
  .option("--images <names>", "what to score on (default: the photographs)", parseImages)
  .addOption(flag("shape"))
  .addOption(flag("budget"))
  .option("--all", "measure even the filters that are predicted to be far too slow")
  .addOption(flag("browser"))
  .addOption(flag("browserArg"))
  .addOption(
    new Option("--from <results...>", "answer for all the devices of some stored runs, with no GPU")
      .conflicts(["browser", "browserArg", "all", "images", "budget"]),
  )
  .option("--json", "print JSON")
  .action(async (flags: RecommendFlags) => {
    const { sigma } = flags;
    if (sigma === undefined) throw new InputError("Say how much to blur, with --sigma.");
    const goal = goalOf(flags);
    if (flags.from) recommendFromStored(flags.from, sigma, goal, flags);
    else await recommendByMeasuring(sigma, goal, flags);
  });

function goalOf({ minPsnr, maxMs }: RecommendFlags): Goal {
  if (minPsnr !== undefined) return { minPsnr };
  if (maxMs !== undefined) return { maxMs };
  throw new InputError("Say what matters: --min-psnr for a quality, or --max-ms for a time.");
}

function recommendFromStored(
  paths: string[],
  sigma: Sigma,
  goal: Goal,
  flags: RecommendFlags,
): void {
  const { border, format, intermediate, rounding, shape, size, filters } = flags;
  const runs = paths.map((name) => ({ name, results: readResults(name) }));
  const blur = { ...sigmasOf(sigma), border, format, intermediate, rounding, shape };
  const answer = recommendAcross(runs, { goal, blur, size, filters });
  if (flags.json) console.log(JSON.stringify({ goal, ...answer }, null, 2));
  else console.log(adviceAcross(goal, answer));
}

async function recommendByMeasuring(
  sigma: Sigma,
  goal: Goal,
  flags: RecommendFlags,
): Promise<void> {
  const settings = {
    sigma: [sigma],
    border: flags.border === undefined ? undefined : [flags.border],
    scenes: [],
    artefacts: false,
    format: flags.format,
    intermediate: flags.intermediate,
    rounding: flags.rounding === undefined ? undefined : [flags.rounding],
    filters: flags.filters,
    images: flags.images,
    shape: flags.shape,
    budget: flags.budget,
  };
  const suite = await suiteOf(settings, await filtersFor(flags));
  const options = { goal, size: flags.size ?? DEFAULTS.size, all: flags.all };
  const recommendation = await withProgress((onProgress) =>
    perform({ kind: "recommend", suite, options }, { ...browserOptions(flags), onProgress })
  );

  const { float32Filterable, unmeasured } = recommendation;
  const picks = recommendation.picks.map(({ exportable, ...pick }): Choice => ({
    ...pick,
    exportCommand: exportable ? exportCommand(pick, flags, float32Filterable) : undefined,
  }));
  if (flags.json) console.log(JSON.stringify(jsonAnswer(goal, recommendation, picks), null, 2));
  else console.log(advice(goal, recommendation, picks));
  if (unmeasured.some(({ status }) => status === "failed")) Deno.exitCode = EXIT.gpuFault;
}

/** What `--json` prints. Where no filter meets the goal, the first pick is only the nearest. */
function jsonAnswer(goal: Goal, recommendation: Recommendation, picks: Choice[]): object {
  const { nearest, unmeasured, ruledOut, results } = recommendation;
  const meetingGoal = nearest ? [] : picks;
  return {
    goal,
    winner: meetingGoal[0] ?? null,
    runnersUp: meetingGoal.slice(1),
    nearest: nearest ? picks[0] : nearest,
    unmeasured,
    ruledOut,
    environment: results.environment,
  };
}

/** The `blurbench export` that writes a filter as it was measured. */
function exportCommand(
  row: MeasuredRow,
  { shape, plugin = [], config }: RecommendFlags,
  float32Filterable: boolean,
): string {
  const options = {
    filter: row.filter,
    sigma: sigmaName(row),
    border: row.border,
    intermediate: row.intermediate,
    size: row.size,
    format: row.format,
    shape,
    config,
  };
  const words = ["blurbench", "export"];
  for (const [name, value] of Object.entries(options)) {
    if (value) words.push(`--${name}`, `${value}`);
  }
  for (const file of plugin) words.push("--plugin", file);
  if (!float32Filterable) words.push("--no-float32-filterable");
  return shellCommand([...words, "--out", "blur.wgsl"]);
}
