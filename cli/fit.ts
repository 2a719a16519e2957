import { Command, Option } from "commander";
import { basename, extname } from "node:path";
import { CATALOGUE } from "../filters/catalogue.ts";
import {
  type Budget,
  budgetOf,
  DEFAULT_LAMBDA,
  isAffordable,
  MAX_FIT_PASSES,
  MAX_FIT_TAPS,
} from "../filters/sparse/fit/budget.ts";
import { type Candidate, candidateOf, passesOf } from "../filters/sparse/fit/candidate.ts";
import { chooseEvaluator, DEVICES } from "../filters/sparse/fit/devices.ts";
import { DEFAULT_OMEGA, LOSSES, objectiveFor } from "../filters/sparse/fit/objective.ts";
import { Pool } from "../filters/sparse/fit/pool.ts";
import { Search } from "../filters/sparse/fit/search.ts";
import { idSchema, readTapFile, TAP_FILE_VERSION, type TapFile } from "../filters/tap_file.ts";
import { renderFitPage } from "../reports/fit.ts";
import { counted } from "../reports/format.ts";
import { InputError } from "../support/errors.ts";
import { requireWritable, writeAtomically } from "../support/files.ts";
import { writeJson } from "../support/json.ts";
import { DEFAULT_SHAPE_SIGMA, DEFAULT_TRUNCATE, type TargetFlags, targetOf } from "./fit_target.ts";
import { onInterrupt, Progress } from "./terminal.ts";
import {
  integerIn,
  listOf,
  numberIn,
  oneOf,
  parseBudget,
  parseSigma,
  parseTruncate,
} from "./values.ts";

const DEFAULT_SECONDS = 30;

interface FitFlags extends TargetFlags {
  passes?: number;
  taps?: number;
  budget?: number;
  lambda?: number;
  omega?: number;
  drift?: number;
  seed?: number;
  seconds?: number;
  iterations?: number;
  resume?: string;
  refine: boolean;
  device?: (typeof DEVICES)[number];
  id?: string;
  out: string;
}

/** `blurbench fit`. */
export const fitCommand: Command = new Command("fit")
  .description("search for a few passes of a few taps that approximate a blur")
  .option(
    "--sigma <s>",
    `the blur size in pixels (for a shape, default: ${DEFAULT_SHAPE_SIGMA})`,
    parseSigma,
  )
  .option(
    "--shape <name>",
    "box, disc, hexagon, polygon-N, ring, star, heart… (default: a Gaussian)",
  )
  .addOption(new Option("--mask <file>", "an image of the shape").conflicts("shape"))
  .option("--truncate <n>", `cut a Gaussian at n σ (default: ${DEFAULT_TRUNCATE})`, parseTruncate)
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
    `the cost of a pass, in taps (default: ${DEFAULT_LAMBDA})`,
    numberIn(0, 4096),
  )
  .option("--loss <name>", `${LOSSES.join(", ")} (default: by the target)`, oneOf(LOSSES))
  .option(
    "--omega <ω>",
    `shape loss: extra weight on dark pixels (default: ${DEFAULT_OMEGA})`,
    numberIn(0, 1000),
  )
  .option("--drift <τ>", "the change of brightness to leave free, as a share", numberIn(0, 1))
  .option("--images <names>", "overfit to these", listOf(String))
  .option("--seed <n>", "(default: 1)", integerIn(0, 2 ** 32 - 1))
  .option(
    "--seconds <n>",
    `stop after this long (default: ${DEFAULT_SECONDS}, without --iterations)`,
    parseBudget,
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
  .action(fit);

async function fit(flags: FitFlags): Promise<void> {
  const resumed = flags.resume === undefined ? undefined : readTapFile(flags.resume);
  const budget = budgetFor(flags, resumed);
  const id = idFor(flags);
  const target = await targetOf(flags, resumed);
  const { kernel, sigma, loss, images } = target;
  if (flags.omega !== undefined && loss !== "shape") {
    throw new InputError(`--omega belongs to the shape loss, and this fit uses ${loss}.`);
  }
  const start = resumed && candidateOf(resumed.passes, sigma / resumed.sigma);
  if (start && !isAffordable(start, budget)) {
    throw new InputError(`Cannot resume "${flags.resume}": it costs more than this fit may spend.`);
  }
  const page = `${flags.out.replace(/\.json$/i, "")}.html`;
  for (const path of [flags.out, page]) requireWritable(path);

  const objective = objectiveFor(kernel, sigma, { ...flags, loss, images, passes: budget.passes });
  const { seed = 1, iterations = Infinity } = flags;
  const seconds = flags.seconds ?? (iterations === Infinity ? DEFAULT_SECONDS : Infinity);
  using pool = new Pool(objective);
  using chosen = await chooseEvaluator(flags.device ?? "auto", pool, { kernel, objective, budget });
  const search = new Search({
    ...{ kernel, objective, budget, seed, iterations, seconds, start },
    evaluator: chosen.evaluator,
    refiner: flags.refine ? pool : undefined,
  });

  async function save(): Promise<void> {
    const { best, iterations: done, curve } = search;
    const file: TapFile = {
      schemaVersion: TAP_FILE_VERSION,
      id,
      sigma,
      shape: target.shape,
      fit: {
        command: Deno.args,
        loss: Number(best.loss.toPrecision(6)),
        iterations: done,
        device: chosen.device,
      },
      passes: passesOf(best.candidate, done === 0 && start !== undefined),
    };
    writeJson(flags.out, file);
    const command = ["blurbench", ...Deno.args].join(" ");
    writeAtomically(
      page,
      await renderFitPage({
        file,
        target: kernel,
        targetName: target.name,
        lossName: loss,
        command,
        curve,
      }),
    );
    console.log(
      `${describe(best.candidate)}; ${loss} loss ${best.loss.toExponential(3)} after ` +
        `${
          counted(done, "iteration")
        }, with candidates scored on the ${chosen.device.toUpperCase()}\n` +
        `Wrote ${flags.out} and ${page}`,
    );
  }

  {
    using progress = new Progress();
    using _ = onInterrupt(save);
    await search.run((now) =>
      progress.update(
        `iteration ${now.iterations}, best loss ${now.loss.toExponential(3)}`,
        Math.min(1, Math.max(now.seconds / seconds, now.iterations / iterations)),
      )
    );
  }
  await save();
}

function describe(candidate: Candidate): string {
  return `${candidate.map((taps) => taps.length / 3).join(" + ")} taps`;
}

/** With no budget among the flags, a resumed filter may cost what it does now. */
function budgetFor({ passes, taps, budget: cost, lambda }: FitFlags, resumed?: TapFile): Budget {
  if (!resumed || cost !== undefined || (passes && taps)) {
    if (lambda !== undefined && cost === undefined) {
      throw new InputError("--lambda needs --budget.");
    }
    return budgetOf({ passes, taps, cost, lambda });
  }
  const counts = resumed.passes.map((pass) => pass.taps.length);
  if (passes || taps || new Set(counts).size === 1) {
    return budgetOf({ passes: passes ?? counts.length, taps: taps ?? Math.max(...counts) });
  }
  const spent = counts.reduce((sum, count) => sum + count + (lambda ?? DEFAULT_LAMBDA), 0);
  return budgetOf({ passes: counts.length, cost: spent, lambda });
}

function idFor({ id, out }: FitFlags): string {
  const name = basename(out, extname(out));
  const isFree = (text: string): boolean =>
    idSchema.safeParse(text).success &&
    ![...CATALOGUE.map((filter) => filter.id), "reference"].includes(text.toLowerCase());
  if (id === undefined) return [name, `my-${name}`].find(isFree) ?? "fitted";
  if (isFree(id)) return id;
  throw new InputError(`"${id}" cannot be the id: it is taken, or has a comma, * or ?.`);
}
