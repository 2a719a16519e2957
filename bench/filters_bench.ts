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
import { asUploaded } from "../gpu/transfer.ts";
import { Workspace } from "../gpu/workspace.ts";
import { sizeName } from "../image/image.ts";
import { fitImage } from "../image/resize.ts";
import { messageOf } from "../support/errors.ts";
import { requestFor } from "./blur.ts";
import { Lab } from "./lab.ts";
import { difference } from "./metrics.ts";
import { renderFinite } from "./quality.ts";
import { gaussianReference } from "./reference.ts";
import { DEFAULT_SIGMAS, TIMED_SIZE } from "./suite.ts";

/** Deno runs each bench a few dozen times, whatever it costs. */
const MAX_FRAME_MS = 400;

const lab = await Lab.open();
const { gpu } = lab;
const { software } = gpu.capabilities;
const format = "rgba16float";
const photograph = decodePhotograph(astronaut);
const image = asUploaded(software ? photograph : fitImage(photograph, TIMED_SIZE), format);
const workspace = await Workspace.open(gpu, { image, format });
console.log(
  `${gpu.adapter.description}${software ? " (software: these times do not predict a GPU)" : ""}, ` +
    `astronaut at ${sizeName(image)}, ${format}`,
);
if (!lab.timer.stopwatch.readsBeforeAwait) {
  console.log("This Deno does not block while it waits for the GPU, so times include its sleep.");
}

for (const sigma of DEFAULT_SIGMAS) {
  const expected = gaussianReference(image, sigma);
  for (const filter of CATALOGUE) {
    const name = `${filter.id} σ${sigma}`;
    const group = `σ ${sigma}`;
    const baseline = filter.id === "gaussian-separable";
    try {
      const plan = filter.plan(requestFor(gpu, image, { sigma, format }));
      if (!baseline && lab.predictMs(plan) > MAX_FRAME_MS) throw new Error("too slow here");
      const program = await prepare(workspace, plan);
      // This also compiles and warms the pipelines, which Deno's `warmup` option would not.
      const { psnr } = difference(await renderFinite(program), expected);
      Deno.bench(`${name} (${psnr.toFixed(1)} dB)`, { group, baseline }, async (bench) => {
        const submissions = program.encode(1);
        bench.start();
        for (const commands of submissions) gpu.device.queue.submit([commands]);
        // The call blocks until the GPU is done; the await then sleeps for 11 ms, off the clock.
        const done = gpu.device.queue.onSubmittedWorkDone();
        if (!lab.timer.stopwatch.readsBeforeAwait) await done;
        bench.end();
        await done;
      });
    } catch (error) {
      console.log(`Skipped ${name}: ${messageOf(error)}`);
    }
  }
}
