import { Command, Option } from "commander";
import { type FitFlags, runFit } from "../../config/fit.ts";
import {
  integerIn,
  listOf,
  numberIn,
  oneOf,
  parseSeconds,
  parseSigma,
  parseTruncate,
} from "../../config/values.ts";
import { DEVICES } from "../../fitter/devices.ts";
import { LOSSES } from "../../fitter/loss/objective.ts";
import { MAX_FIT_PASSES, MAX_FIT_TAPS } from "../../fitter/search/budget.ts";
import type { TapFile } from "../../plugins/tap_file.ts";
import { counted } from "../../reports/page/format.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { withProgress } from "../output/terminal.ts";

/** `blurbench fit`. */
export const fitCommand: Command = new Command("fit")
  .description("search for a few passes of a few taps that approximate a blur")
  .option(
    "--sigma <s>",
    `the blur size in pixels (for a shape, default: ${DEFAULTS.fit.shapeSigma})`,
    parseSigma,
  )
  .option(
    "--shape <name>",
    "box, disc, hexagon, polygon-N, ring, star, heart… (default: a Gaussian)",
  )
  .addOption(new Option("--mask <file>", "an image of the shape").conflicts("shape"))
  .option(
    "--truncate <n>",
    `cut a Gaussian at n σ (default: ${DEFAULTS.fit.truncate})`,
    parseTruncate,
  )
  .addOption(
    new Option("--before <file>", "with --after: fit the blur between two images").conflicts([
      "shape",
      "mask",
    ]),
  )
  .option("--after <file>", "the blurred one of the pair")
  .option("--passes <n>", "exactly this many; with --budget, at most", integerIn(1, MAX_FIT_PASSES))
  .option("--taps <k>", "in each pass, likewise", integerIn(1, MAX_FIT_TAPS))
  .option("--budget <cost>", "the most that λ·passes + taps may be", numberIn(0, 4096))
  .option(
    "--lambda <λ>",
    `the cost of a pass, in taps (default: ${DEFAULTS.fit.lambda})`,
    numberIn(0, 4096),
  )
  .option("--loss <name>", `${LOSSES.join(", ")} (default: by the target)`, oneOf(LOSSES))
  .option(
    "--omega <ω>",
    `shape loss: extra weight on dark pixels (default: ${DEFAULTS.fit.omega})`,
    numberIn(0, 1000),
  )
  .option("--drift <τ>", "the change of brightness to leave free, as a share", numberIn(0, 1))
  .option(
    "--images <names>",
    "fit to these, by their RMS error or with --loss ssim",
    listOf(String),
  )
  .option("--seed <n>", "(default: 1)", integerIn(0, 2 ** 32 - 1))
  .option(
    "--seconds <n>",
    `stop after this long (default: ${DEFAULTS.fit.seconds}, without --iterations)`,
    parseSeconds,
  )
  .option(
    "--iterations <n>",
    "stop after this many, so that a fit can be repeated",
    integerIn(0, 1e9),
  )
  .option("--resume <file>", "start from a tap filter file")
  .option("--no-refine", "tempering alone, as published")
  .option("--device <name>", "what scores candidates: auto (default), cpu or gpu", oneOf(DEVICES))
  .option("--id <id>", "the filter's id (default: the file's name)")
  .requiredOption("--out <file>", "the tap filter file; a page is written beside it")
  .action(async (flags: FitFlags) => {
    await withProgress((onProgress) =>
      runFit(flags, {
        onProgress,
        onSaved(file, { page, lossName }) {
          console.log(`${summaryOf(file, lossName)}\nWrote ${flags.out} and ${page}`);
        },
      })
    );
  });

/** One line on what a fit found, and how. */
function summaryOf({ passes, fit }: TapFile, lossName: string): string {
  const { loss, iterations, device } = fit!;
  const tapCounts = passes.map(({ taps }) => taps.length).join(" + ");
  return `${tapCounts} taps; ${lossName} loss ${loss.toExponential(3)} after ` +
    `${counted(iterations, "iteration")}, with candidates scored on the ${device.toUpperCase()}`;
}
