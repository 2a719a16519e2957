/**
 * Every filter under `deno bench`, grouped by σ, with its PSNR in its name. It needs no permissions.
 * `blurbench run` gives better numbers: it interleaves filters and uses the GPU's own clock.
 *
 * @module
 */
import { CATALOGUE } from "../filters/catalogue.ts";
import { decodePhotograph } from "../fixtures/photographs.ts";
import astronaut from "../fixtures/photographs/astronaut.png" with { type: "bytes" };
import { prepare } from "../gpu/executor.ts";
import { Workspace } from "../gpu/workspace.ts";
import { DENO } from "../host/platform.ts";
import { asUploaded } from "../image/formats.ts";
import { sizeName } from "../image/image.ts";
import { fitImage } from "../image/resize.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { messageOf } from "../support/errors.ts";
import { BenchContext } from "./context.ts";
import { difference } from "./metrics/psnr.ts";
import { gaussianReference } from "./reference/gaussian.ts";
import { planCase, renderFinite } from "./run/blur.ts";

/** Deno runs each bench a few dozen times, whatever it costs. */
const MAX_FRAME_MS = 400;

const context = await BenchContext.open(DENO);
const { gpu } = context;
const { software } = gpu.capabilities;
const format = "rgba16float";
const photograph = decodePhotograph(astronaut);
const image = asUploaded(software ? photograph : fitImage(photograph, DEFAULTS.size), format);
const workspace = await Workspace.open(gpu, { image, format });
console.log(
  `${gpu.adapter.description}${software ? " (software: these times do not predict a GPU)" : ""}, ` +
    `astronaut at ${sizeName(image)}, ${format}`,
);
if (!context.timer.stopwatch.readsBeforeAwait) {
  console.log("This Deno does not block while it waits for the GPU, so times include its sleep.");
}

for (const sigma of DEFAULTS.sigmas) {
  const expected = gaussianReference(image, sigma);
  for (const filter of CATALOGUE) {
    const name = `${filter.id} σ${sigma}`;
    const group = `σ ${sigma}`;
    const baseline = filter.id === "gaussian-separable";
    try {
      const plan = planCase(gpu, filter, { ...image, sigma, format });
      if (!baseline && (await context.predictMs(plan))! > MAX_FRAME_MS) {
        throw new Error("too slow here");
      }
      const program = await prepare(workspace, plan);
      // This also compiles and warms the pipelines, which Deno's `warmup` option would not.
      const { psnr } = difference(await renderFinite(program), expected);
      Deno.bench(`${name} (${psnr.toFixed(1)} dB)`, { group, baseline }, async (bench) => {
        const submissions = [...program.encode(1)];
        bench.start();
        for (const commands of submissions) gpu.device.queue.submit([commands]);
        // The call blocks until the GPU is done; the await then sleeps for 11 ms, off the clock.
        const done = gpu.device.queue.onSubmittedWorkDone();
        if (!context.timer.stopwatch.readsBeforeAwait) await done;
        bench.end();
        await done;
      });
    } catch (error) {
      console.log(`Skipped ${name}: ${messageOf(error)}`);
    }
  }
}
