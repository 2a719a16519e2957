/**
 * Runs the fit that some flags describe.
 *
 * @module
 */
import { basename, extname } from "node:path";
import { ssimWeighted } from "../bench/metrics/ssim_weights.ts";
import { shapeReference } from "../bench/reference/shape.ts";
import type { OnProgress } from "../bench/run/batch.ts";
import { CATALOGUE } from "../filters/catalogue.ts";
import { chooseEvaluator, type Device } from "../fitter/devices.ts";
import { type LossName, type Objective, objectiveFor } from "../fitter/loss/objective.ts";
import { Pool } from "../fitter/pool.ts";
import { type Budget, budgetOf, isAffordable } from "../fitter/search/budget.ts";
import { candidateOf, passesOf } from "../fitter/search/candidate.ts";
import { Search } from "../fitter/search/search.ts";
import { idSchema, TAP_FILE_VERSION, type TapFile } from "../plugins/tap_file.ts";
import { requireWritable, writeAtomically } from "../host/files.ts";
import { writeJson } from "../host/json.ts";
import { DENO } from "../host/platform.ts";
import { onInterrupt } from "../host/process.ts";
import { readTapFile } from "../host/stored.ts";
import { fitPage } from "../reports/fit/page.ts";
import { renderPage } from "../reports/page/page.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { InputError } from "../support/errors.ts";
import { type Target, type TargetFlags, targetOf } from "./fit_target.ts";

/** What to fit, and how. */
export interface FitFlags extends TargetFlags {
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
  device?: Device;
  id?: string;
  out: string;
}

/** What a fit reports as it goes. */
export interface FitListeners {
  onProgress: OnProgress;
  onSaved(file: TapFile, about: { page: string; lossName: LossName }): void;
}

/** Searches, and writes the tap filter file and its page, even if it is interrupted. */
export async function runFit(
  flags: FitFlags,
  { onProgress, onSaved }: FitListeners,
): Promise<void> {
  const resumed = flags.resume === undefined ? undefined : readTapFile(flags.resume);
  const budget = budgetFor(flags, resumed);
  const id = idFor(flags);
  const target = await targetOf(flags, resumed);
  const { kernel, sigma, loss } = target;
  if (flags.omega !== undefined && loss !== "shape") {
    throw new InputError(`--omega belongs to the shape loss, and this fit uses ${loss}.`);
  }
  const start = resumed && candidateOf(resumed.passes, sigma / resumed.sigma);
  if (start && !isAffordable(start, budget)) {
    throw new InputError(`Cannot resume "${flags.resume}": it costs more than this fit may spend.`);
  }
  const page = `${flags.out.replace(/\.json$/i, "")}.html`;
  for (const path of [flags.out, page]) requireWritable(path);

  const objective = objectiveOf(target, flags, budget);
  const { seed = 1, iterations = Infinity } = flags;
  const seconds = flags.seconds ?? (iterations === Infinity ? DEFAULTS.fit.seconds : Infinity);
  using pool = new Pool(DENO, objective);
  using chosen = await chooseEvaluator(DENO, flags.device ?? "auto", pool, {
    kernel,
    objective,
    budget,
  });
  const search = new Search({
    kernel,
    objective,
    budget,
    seed,
    iterations,
    seconds,
    start,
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
    const contents = fitPage({
      file,
      target: kernel,
      targetName: target.name,
      lossName: loss,
      command: ["blurbench", ...Deno.args].join(" "),
      curve,
    });
    writeAtomically(page, await renderPage(DENO, contents));
    onSaved(file, { page, lossName: loss });
  }

  {
    using _ = onInterrupt(save);
    await search.run((now) =>
      onProgress(
        `iteration ${now.iterations}, best loss ${now.loss.toExponential(3)}`,
        Math.min(1, Math.max(now.seconds / seconds, now.iterations / iterations)),
      )
    );
  }
  await save();
}

function objectiveOf(target: Target, { omega, drift }: FitFlags, { passes }: Budget): Objective {
  const { kernel, sigma, loss, images } = target;
  const weighted = loss === "ssim"
    ? images.map((image) => ssimWeighted(image, shapeReference(image, kernel), sigma))
    : undefined;
  return objectiveFor(kernel, sigma, { loss, passes, omega, drift, images, weighted });
}

/** With no budget among the flags, a resumed filter may cost what it does now. */
function budgetFor({ passes, taps, budget: cost, lambda }: FitFlags, resumed?: TapFile): Budget {
  const isBudgetGiven = cost !== undefined || (passes !== undefined && taps !== undefined);
  if (!resumed || isBudgetGiven) {
    if (lambda !== undefined && cost === undefined) {
      throw new InputError("--lambda needs --budget.");
    }
    return budgetOf({ passes, taps, cost, lambda });
  }
  const counts = resumed.passes.map((pass) => pass.taps.length);
  if (passes || taps || new Set(counts).size === 1) {
    return budgetOf({ passes: passes ?? counts.length, taps: taps ?? Math.max(...counts) });
  }
  const spent = counts.reduce((sum, count) => sum + count + (lambda ?? DEFAULTS.fit.lambda), 0);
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
