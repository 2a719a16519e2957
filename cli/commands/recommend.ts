import { Command, Option } from "commander";
import { recommendAcross } from "../../bench/results/across.ts";
import type { MeasuredRow } from "../../bench/results/summary.ts";
import { filtersFor, type PluginFlags, suiteOf } from "../../config/suite.ts";
import { numberIn, parseImages, parseSize } from "../../config/values.ts";
import { perform } from "../../host/perform.ts";
import { EXIT } from "../../host/process.ts";
import { readResults } from "../../host/stored.ts";
import type { Size } from "../../image/image.ts";
import { sigmaName, sigmasOf } from "../../image/sigma.ts";
import { shellCommand } from "../../reports/page/format.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { type BlurFlags, flag, withBlurFlags, withPluginFlags } from "../options/flags.ts";
import { advice, adviceAcross, type Choice } from "../output/recommendation.ts";
import { withProgress } from "../output/terminal.ts";

interface RecommendFlags extends PluginFlags, BlurFlags {
  size?: Size;
  minPsnr?: number;
  maxMs?: number;
  filters?: string[];
  images?: string[];
  shape?: string;
  budget?: number;
  all?: boolean;
  browser?: string | true;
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
  .addOption(
    new Option("--from <results...>", "answer for all the devices of some stored runs, with no GPU")
      .conflicts(["browser", "all", "images", "budget"]),
  )
  .option("--json", "print JSON")
  .action(async (flags: RecommendFlags) => {
    const {
      sigma,
      size = DEFAULTS.size,
      minPsnr,
      maxMs,
      border,
      format,
      intermediate,
      filters,
      images,
      shape,
      budget,
    } = flags;
    if (sigma === undefined) throw new InputError("Say how much to blur, with --sigma.");
    if ((minPsnr ?? maxMs) === undefined) {
      throw new InputError("Say what matters: --min-psnr for a quality, or --max-ms for a time.");
    }
    const goal = minPsnr === undefined ? { maxMs: maxMs! } : { minPsnr };
    if (flags.from) {
      const runs = flags.from.map((name) => ({ name, results: readResults(name) }));
      const blur = { ...sigmasOf(sigma), border, format, intermediate, shape };
      const found = recommendAcross(runs, { goal, blur, size: flags.size, filters });
      return console.log(
        flags.json ? JSON.stringify({ goal, ...found }, null, 2) : adviceAcross(goal, found),
      );
    }
    const suite = await suiteOf(
      {
        sigma: [sigma],
        border: border && [border],
        scenes: [],
        artefacts: false,
        format,
        intermediate,
        filters,
        images,
        shape,
        budget,
      },
      await filtersFor(flags),
    );

    const found = await withProgress((onProgress) =>
      perform({ kind: "recommend", suite, options: { goal, size, all: flags.all } }, {
        browser: flags.browser,
        onProgress,
      })
    );
    const picks = found.picks.map(({ exportable, ...pick }): Choice => (
      {
        ...pick,
        exportCommand: exportable ? exportCommand(pick, flags, found.float32Filterable) : undefined,
      }
    ));
    if (flags.json) {
      const { unmeasured, ruledOut, results: { environment } } = found;
      const [winner = null, ...runnersUp] = found.nearest ? [] : picks;
      const nearest = found.nearest && picks[0];
      const answer = { goal, winner, runnersUp, nearest, unmeasured, ruledOut, environment };
      console.log(JSON.stringify(answer, null, 2));
    } else console.log(advice(goal, found, picks));
    if (found.unmeasured.some(({ status }) => status === "failed")) Deno.exitCode = EXIT.gpuFault;
  });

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
  return shellCommand([
    ...["blurbench", "export"],
    ...Object.entries(options).flatMap(([key, value]) => value ? [`--${key}`, `${value}`] : []),
    ...plugin.flatMap((file) => ["--plugin", file]),
    ...float32Filterable ? [] : ["--no-float32-filterable"],
    ...["--out", "blur.wgsl"],
  ]);
}
