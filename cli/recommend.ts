import { Command, Option } from "commander";
import { inspect } from "../bench/artefacts/inspect.ts";
import { Lab } from "../bench/lab.ts";
import { missOf } from "../bench/outcome.ts";
import { type Goal, NAMED, recommend, type Recommendation } from "../bench/recommend.ts";
import { planCase } from "../bench/schedule.ts";
import { type Suite, TIMED_SIZE } from "../bench/suite.ts";
import type { MeasuredRow } from "../bench/summary.ts";
import { type Format, type Size, sizeName } from "../image/image.ts";
import { shellCommand } from "../reports/format.ts";
import { isTapPlan } from "../reports/shaders/export.ts";
import { InputError } from "../support/errors.ts";
import { advice, type Choice } from "./advice.ts";
import {
  filtersFor,
  type PluginFlags,
  SHAPE_HELP,
  suiteOf,
  withPluginFlags,
} from "./suite_options.ts";
import { EXIT, Progress } from "./terminal.ts";
import {
  listOf,
  numberIn,
  parseBudget,
  parseFormat,
  parseImages,
  parseSigma,
  parseSize,
} from "./values.ts";

interface RecommendFlags extends PluginFlags {
  sigma: number;
  size?: Size;
  minPsnr?: number;
  maxMs?: number;
  filters?: string[];
  images?: string[];
  format?: Format;
  shape?: string;
  budget?: number;
  json?: boolean;
}

/** `blurbench recommend`. */
export const recommendCommand: Command = withPluginFlags(new Command("recommend"))
  .description("measure on this GPU, and name the filter to ship for a quality or a time")
  .requiredOption("--sigma <s>", "the blur size in pixels", parseSigma)
  .option("--size <WxH>", "the frame to time (default: 1920x1080)", parseSize)
  .option("--min-psnr <dB>", "find the fastest filter that is this good", numberIn(0, 200))
  .addOption(
    new Option("--max-ms <ms>", "find the best filter that is this fast")
      .argParser(numberIn(1e-4, 1e6)).conflicts("minPsnr"),
  )
  .option("--filters <ids>", "filter ids or globs (default: all)", listOf(String))
  .option("--images <names>", "what to score on (default: the photographs)", parseImages)
  .option("--format <format>", "rgba16float (default), rgba8unorm or rgba32float", parseFormat)
  .option("--shape <name>", `a shape in place of the Gaussian: ${SHAPE_HELP}`)
  .option("--budget <seconds>", "skip a case predicted to take longer", parseBudget)
  .option("--json", "print JSON")
  .action(async (flags: RecommendFlags) => {
    const { sigma, size = TIMED_SIZE, minPsnr, maxMs, filters, images, shape, budget } = flags;
    if ((minPsnr ?? maxMs) === undefined) {
      throw new InputError("Say what matters: --min-psnr for a quality, or --max-ms for a time.");
    }
    const goal = minPsnr === undefined ? { maxMs: maxMs! } : { minPsnr };
    const suite = await suiteOf(
      {
        sigma: [sigma],
        scenes: [],
        artefacts: false,
        format: flags.format,
        filters,
        images,
        shape,
        budget,
      },
      await filtersFor(flags),
    );

    using lab = await Lab.open();
    const found = await measured(lab, suite, goal, size);
    const picks: Choice[] = [];
    for (const row of found.nearest ? [found.nearest] : found.ranking.slice(0, NAMED)) {
      picks.push(await describe(lab, suite, { ...flags, size }, row));
    }
    if (flags.json) {
      const { unmeasured, ruledOut, results: { environment } } = found;
      const [winner = null, ...runnersUp] = found.nearest ? [] : picks;
      const nearest = found.nearest && picks[0];
      const answer = { goal, winner, runnersUp, nearest, unmeasured, ruledOut, environment };
      console.log(JSON.stringify(answer, null, 2));
    } else console.log(advice(goal, found, picks));
    if (found.unmeasured.some(({ status }) => status === "failed")) Deno.exitCode = EXIT.gpuFault;
  });

async function measured(lab: Lab, suite: Suite, goal: Goal, size: Size): Promise<Recommendation> {
  using progress = new Progress();
  return await recommend(lab, suite, { goal, size, onProgress: progress.update });
}

async function describe(
  lab: Lab,
  suite: Suite,
  { sigma, size, shape, plugin = [], config }: RecommendFlags & { size: Size },
  row: MeasuredRow,
): Promise<Choice> {
  const { format, budgetMs } = suite;
  const filter = suite.filters.find(({ id }) => id === row.filter)!;
  const pick: Choice = { ...row };
  if (
    isTapPlan(planCase(lab, suite, filter, { ...size, sigma }))
  ) {
    const options = { filter: filter.id, sigma, size: sizeName(size), format, shape, config };
    pick.exportCommand = shellCommand([
      "blurbench",
      "export",
      ...Object.entries(options).flatMap(([key, value]) => value ? [`--${key}`, `${value}`] : []),
      ...plugin.flatMap((file) => ["--plugin", file]),
      ...lab.gpu.capabilities.float32Filterable ? [] : ["--no-float32-filterable"],
      ...["--out", "blur.wgsl"],
    ]);
  }
  if (shape) return { ...pick, notInspected: "artefacts are measured for the Gaussian only" };
  try {
    return { ...pick, artefacts: await inspect(lab, { filter, sigma, format, budgetMs }) };
  } catch (error) {
    return { ...pick, notInspected: missOf(error).reason };
  }
}
