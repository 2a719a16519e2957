/**
 * Every filter under `deno bench`, grouped by σ, with its PSNR in its name. It needs no permissions.
 * After `--` it takes `--sigma`, `--border`, `--format`, `--intermediate` and `--rounding`.
 * `blurbench run` gives better numbers: it interleaves filters and uses the GPU's own clock.
 *
 * @module
 */
import { parseArgs } from "node:util";
import { listOf, parseBorder, parseFormat, parseRounding, parseSigmas } from "../config/values.ts";
import { CATALOGUE } from "../filters/catalogue.ts";
import { decodePhotograph } from "../fixtures/photographs.ts";
import astronaut from "../fixtures/photographs/astronaut.png" with { type: "bytes" };
import { prepare } from "../gpu/executor.ts";
import type { Plan } from "../gpu/plan.ts";
import type { Program } from "../gpu/program.ts";
import { withRounding } from "../gpu/rounding/with_rounding.ts";
import { Workspace } from "../gpu/workspace.ts";
import { DENO } from "../host/platform.ts";
import type { Border } from "../image/border.ts";
import { decodeSrgb, mapColor } from "../image/color.ts";
import { asUploaded, isLinear } from "../image/formats.ts";
import { sizeName } from "../image/image.ts";
import { fitImage } from "../image/resize.ts";
import { sigmaName, sigmasOf } from "../image/sigma.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { messageOf } from "../support/errors.ts";
import { memoised } from "../support/memoise.ts";
import { BenchContext } from "./context.ts";
import { difference } from "./metrics/psnr.ts";
import { gaussianReference } from "./reference/gaussian.ts";
import { borderFor } from "./run/batch.ts";
import { planCase, renderFinite } from "./run/blur.ts";

/** Deno runs each bench a few dozen times, whatever it costs. */
const MAX_FRAME_MS = 400;

const context = await BenchContext.open(DENO);
const { gpu } = context;
const { software } = gpu.capabilities;
const text = { type: "string" } as const;
const { values: flags } = parseArgs({
  args: Deno.args,
  options: { sigma: text, border: text, format: text, intermediate: text, rounding: text },
});
const format = parseFormat(flags.format ?? DEFAULTS.format);
const border = flags.border ? parseBorder(flags.border) : undefined;
const intermediate = flags.intermediate ? parseFormat(flags.intermediate) : undefined;
const rounding = flags.rounding ? parseRounding(flags.rounding) : undefined;
const stored = decodePhotograph(astronaut);
const photograph = isLinear({ format }) ? mapColor(stored, decodeSrgb) : stored;
const image = asUploaded(software ? photograph : fitImage(photograph, DEFAULTS.size), format);
const workspace = await Workspace.open(gpu, { image, format });
console.log(
  `${gpu.adapter.description}${software ? " (software: these times do not predict a GPU)" : ""}, ` +
    `astronaut at ${sizeName(image)}, ${format}${
      rounding ? `, scored with --rounding ${rounding}` : ""
    }`,
);
if (!context.timer.stopwatch.readsBeforeAwait) {
  console.log("This Deno does not block while it waits for the GPU, so times include its sleep.");
}

const sigmaList = flags.sigma ? listOf(parseSigmas)(flags.sigma) : DEFAULTS.sigmas;
for (const sigmas of sigmaList.map(sigmasOf)) {
  const sigma = sigmaName(sigmas);
  const exactAt = memoised((border: Border) => gaussianReference(image, { ...sigmas, border }));
  for (const filter of CATALOGUE) {
    const name = `${filter.id} σ${sigma}`;
    const group = `σ ${sigma}`;
    const baseline = filter.id === "gaussian-separable";
    try {
      const plan = planCase(gpu, filter, { ...image, ...sigmas, format, border, intermediate });
      if (!baseline && await isTooSlow(plan)) throw new Error("too slow here");
      const program = await prepare(workspace, plan);
      // This also compiles and warms the pipelines, which Deno's `warmup` option would not.
      let output = await renderFinite(program);
      if (rounding) {
        output = await renderFinite(await prepare(workspace, withRounding(plan, rounding)));
      }
      const { psnr } = difference(
        output,
        exactAt(borderFor(filter, border).border),
      );
      Deno.bench(
        `${name} (${psnr.toFixed(1)} dB)`,
        { group, baseline },
        (bench) => timeFrame(bench, program),
      );
    } catch (error) {
      console.log(`Skipped ${name}: ${messageOf(error)}`);
    }
  }
}

/** A plan whose cost is unknown is tried. */
async function isTooSlow(plan: Plan): Promise<boolean> {
  const frameMs = await context.predictMs(plan);
  return frameMs !== undefined && frameMs > MAX_FRAME_MS;
}

/** Runs one frame, with the clock going from its submission until the GPU is done. */
async function timeFrame(bench: Deno.BenchContext, program: Program): Promise<void> {
  const submissions = [...program.encode(1)];
  bench.start();
  for (const commands of submissions) gpu.device.queue.submit([commands]);
  // The call blocks until the GPU is done; the await then sleeps for 11 ms, off the clock.
  const done = gpu.device.queue.onSubmittedWorkDone();
  if (!context.timer.stopwatch.readsBeforeAwait) await done;
  bench.end();
  await done;
}
