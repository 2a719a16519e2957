/**
 * Prints the time that the timer reports for render and compute filters, beside a clock that knows
 * none of its tricks: over half a second of frames, awaited plainly.
 *
 * @module
 */
import { median } from "simple-statistics";
import { BenchContext } from "../bench/context.ts";
import { planCase } from "../bench/run/blur.ts";
import { selectFilters } from "../filters/catalogue.ts";
import { prepare } from "../gpu/executor.ts";
import { type Reading, toMilliseconds } from "../gpu/timer/calibration.ts";
import { Workspace } from "../gpu/workspace.ts";
import { imageSource } from "../host/images/sources.ts";
import { DENO } from "../host/platform.ts";
import { DEFAULTS } from "../support/defaults.ts";

const settings = { sigma: 16, format: "rgba16float" } as const;
const image = await imageSource("astronaut").load(DEFAULTS.size);
for (const without of [[], ["timestamp-query"]] as GPUFeatureName[][]) {
  using context = await BenchContext.open(DENO, without);
  const { gpu, timer } = context;
  using workspace = await Workspace.open(gpu, { image, ...settings });
  for (const filter of selectFilters(["copy", "dual", "spread-rectangle"])) {
    const program = await prepare(workspace, planCase(gpu, filter, { ...image, ...settings }));
    const { frames, frameMs } = await timer.warmUp(program);
    const many = Math.ceil(600 / frameMs);
    const [readings, plainMs]: [Reading[], number[]] = [[], []];
    for (let round = 0; round < 5; round++) {
      readings.push(await timer.read(program, frames));
      const submissions = [...program.encode(many)];
      const start = performance.now();
      for (const commands of submissions) gpu.device.queue.submit([commands]);
      await gpu.device.queue.onSubmittedWorkDone();
      plainMs.push((performance.now() - start) / many);
    }
    const { timer: kind, durationsMs } = toMilliseconds(readings, timer.calibration);
    const reportedMs = median(durationsMs.filter((ms) => ms !== undefined)) / frames;
    const ratio = (reportedMs / median(plainMs)).toFixed(3);
    console.log(
      `${filter.id} by ${kind}: ${reportedMs.toFixed(2)} ms, ${ratio} of plain wall time`,
    );
  }
}
