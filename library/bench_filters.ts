import { z } from "zod";
import { BenchContext } from "../bench/context.ts";
import type { Unmeasured } from "../bench/results/outcome.ts";
import { blursOf, type Suite } from "../bench/run/suite.ts";
import type { Filter } from "../filters/filter.ts";
import type { Program } from "../gpu/program.ts";
import { type Size, sizeName } from "../image/image.ts";
import { sigmaName } from "../image/sigma.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { InputError } from "../support/errors.ts";
import { BenchCases, type GroupSettings, type Ready } from "./bench_cases.ts";
import { ownSelection, type Selection } from "./bench_selection.ts";
import type { BlurOptions, OneOrMore } from "./options.ts";
import { requirePermissions } from "./permissions.ts";
import { GUEST } from "./platform.ts";
import { blurOptionsSchema, needsOfImages, parseOptions, suiteFor } from "./suite.ts";

/**
 * What {@linkcode benchFilters} times. Without `images`, it scores on `astronaut`. Without `size`,
 * it scores at each image's own size, and times at 1080p, or at 512×512 on a software adapter.
 */
export interface BenchOptions extends BlurOptions {
  /** The id of the filter that the rest are held against, whatever the budget. The default is the first. */
  baseline?: string;
}

/** The image that every filter is timed on, and by default scored on. */
const IMAGE = "astronaut";
/** The size of that image, so that one compiled shader serves both the score and the time. */
const SOFTWARE_SIZE = { width: 512, height: 512 };
/** Every PSNR that a float32 image can have, in tenths of a dB. */
const PSNR_TENTHS = { least: -8000, most: 2000 };
/** With more cases than this to prepare, it is worth saying how `--filter` can spare some. */
const MANY_CASES = 30;

const optionsSchema = blurOptionsSchema.extend({ baseline: z.string().optional() });

/** The cases that Deno sums up together. */
interface Group {
  settings: GroupSettings;
  /** σ, and whatever else tells it from the other groups, such as `16` or `16 clamp 640x360`. */
  label: string;
}

/**
 * Registers a `Deno.bench` case for each filter and σ, named like `dual σ16 (47.3 dB)` and grouped
 * by σ. Only the frame is timed. Await it at the top level of a file that `deno bench` runs.
 * Each of `filters` is a filter, a built-in id or glob, or a plug-in's path or file URL.
 *
 * It prints the adapter, and the reason for each case that a filter cannot serve or that is over
 * the budget. It rejects if one of your filters is broken, or if there is nothing to time.
 *
 * It needs `--allow-read`. With `--allow-env` it keeps Mesa's drivers quiet, and with `--allow-all`
 * it prepares only the cases that `--filter` selects.
 */
export async function benchFilters(
  filters: OneOrMore<Filter | string | URL>,
  options: BenchOptions = {},
): Promise<void> {
  const { baseline, images = [IMAGE], ...rest } = parseOptions(
    "benchFilters",
    options,
    optionsSchema,
  );
  requirePermissions("benchFilters", needsOfImages([IMAGE, ...images]));
  const suite = await suiteFor("benchFilters", filters, { ...rest, images });
  const namedBaseline = baseline === undefined ? undefined : baselineIn(suite, baseline);

  using onFailure = new DisposableStack();
  const context = onFailure.use(await BenchContext.open(GUEST));
  const { gpu } = context;
  const sizes = suite.sizes ?? [gpu.capabilities.software ? SOFTWARE_SIZE : DEFAULTS.size];
  const groups = groupsOf(suite, sizes);
  const selection = ownSelection();
  console.log(heading(context, suite, sizes));
  if (!selection && groups.length * suite.filters.length > MANY_CASES) {
    console.log("Preparing every case. With --allow-all, only those that --filter selects are.");
  }

  const cases = new BenchCases(context, suite, namedBaseline);
  const outcomes: (Ready | Unmeasured)[] = [];
  for (const group of groups) {
    const selected = suite.filters.filter((filter) => maySelect(selection, stemOf(filter, group)));
    const prepared = await cases.prepare(selected, group.settings);
    register(context, group, prepared, namedBaseline);
    outcomes.push(...prepared.values());
  }
  if (outcomes.length > 0 && outcomes.every(({ status }) => status === "skipped")) {
    const { reason } = outcomes[0] as Unmeasured;
    throw new InputError(`benchFilters() has nothing to time. The first was skipped: ${reason}`);
  }
  // Deno runs the cases after this returns, and has no hook for their end but this.
  const untilUnload = onFailure.move();
  addEventListener("unload", () => untilUnload.dispose());
}

function baselineIn({ filters }: Suite, id: string): Filter {
  const found = filters.find((filter) => filter.id === id);
  if (found) return found;
  const ids = filters.map((filter) => filter.id).join(", ");
  throw new InputError(`benchFilters(): "baseline" is "${id}", which is not one of ${ids}.`);
}

function groupsOf(suite: Suite, sizes: readonly Size[]): Group[] {
  const hasBorders = (suite.borders?.length ?? 0) > 1;
  return sizes.flatMap((size) =>
    blursOf(suite, suite.sigmas).map((blur) => {
      const words = [sigmaName(blur)];
      if (hasBorders) words.push(blur.border!);
      if (sizes.length > 1) words.push(sizeName(size));
      return { settings: { ...blur, ...size }, label: words.join(" ") };
    })
  );
}

/** What the figures were measured on. */
function heading({ gpu, timer }: BenchContext, suite: Suite, sizes: readonly Size[]): string {
  const { description, vendor } = gpu.adapter;
  const caveat = gpu.capabilities.software ? " (software: these times do not predict a GPU)" : "";
  const images = suite.images.map(({ name }) => name);
  const scoredOn = images.length > 1 ? `the worst of ${images.join(", ")}` : images[0];
  const rounding = suite.roundings ? `, with rounding ${suite.roundings.join(", ")}` : "";
  const timedAt = sizes.map(sizeName).join(", ");
  const lines = [
    `${description || vendor}${caveat}`,
    `Timed at ${timedAt} in ${suite.format}. PSNR on ${scoredOn}${rounding}.`,
  ];
  if (!timer.stopwatch.readsBeforeAwait) {
    lines.push("This Deno does not block while it waits for the GPU, so times include its sleep.");
  }
  return lines.join("\n");
}

/** A case's name, up to its score. */
function stemOf({ id }: Filter, { label }: Group): string {
  return `${id} σ${label}`;
}

function nameOf(stem: string, psnr?: number): string {
  return `${stem} (${psnr === undefined ? "no score" : `${psnr.toFixed(1)} dB`})`;
}

/** Whether a case is selected under any name that it could get, since it has no score yet. */
export function maySelect(selection: Selection | undefined, stem: string): boolean {
  if (!selection || selection(nameOf(stem)) || selection(`${stem} (-0.0 dB)`)) return true;
  for (let tenths = PSNR_TENTHS.most; tenths >= PSNR_TENTHS.least; tenths--) {
    if (selection(nameOf(stem, tenths / 10))) return true;
  }
  return false;
}

/** Whether a filter does another job than a uniform blur of the whole frame. */
function isOtherEffect({ target, ramp, region }: Filter): boolean {
  return Boolean(target ?? ramp ?? region);
}

/** Registers a group's cases, and says why any has none. */
function register(
  context: BenchContext,
  group: Group,
  prepared: Map<Filter, Ready | Unmeasured>,
  namedBaseline?: Filter,
): void {
  const timed = [...prepared.keys()].filter((filter) => prepared.get(filter)!.status === "ok");
  const baseline = timed.find((filter) => filter === namedBaseline) ??
    timed.find((filter) => !isOtherEffect(filter));
  for (const [filter, outcome] of prepared) {
    const stem = stemOf(filter, group);
    if (outcome.status === "ok") {
      const isApart = isOtherEffect(filter) && filter !== baseline;
      Deno.bench({
        name: nameOf(stem, outcome.psnr),
        group: `σ ${group.label}${isApart ? ", not ranked" : ""}`,
        baseline: filter === baseline,
        fn: frameTimer(context, outcome.program),
      });
    } else if (outcome.status === "skipped") {
      console.log(`Skipped ${stem}: ${outcome.reason}`);
    } else {
      const error = new Error(`${stem} failed: ${outcome.reason}`);
      // A lost device takes every earlier case with it.
      if (filter.plugin || outcome.reasonCode === "device-lost") throw error;
      // A built-in filter that fails on this adapter fails the run, and lets the rest be timed.
      console.log(error.message);
      Deno.bench(nameOf(stem), () => {
        throw error;
      });
    }
  }
}

/** A bench function that runs one frame, with the clock going from its submission to its end. */
function frameTimer(
  { gpu, timer }: BenchContext,
  program: Program,
): (bench: Deno.BenchContext) => Promise<void> {
  const { queue } = gpu.device;
  // Deno awaits only a function that is declared async.
  return async (bench) => {
    await gpu.guard(async () => {
      const submissions = [...program.encode(1)];
      bench.start();
      for (const commands of submissions) queue.submit([commands]);
      // The call blocks until the GPU is done; the await then sleeps for 11 ms, off the clock.
      const done = queue.onSubmittedWorkDone();
      if (!timer.stopwatch.readsBeforeAwait) await done;
      bench.end();
      await done;
    });
  };
}
