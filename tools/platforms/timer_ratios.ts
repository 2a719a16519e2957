import { mean, median } from "simple-statistics";
import { BenchContext } from "../../bench/context.ts";
import { planCase } from "../../bench/run/blur.ts";
import { selectFilters } from "../../filters/catalogue.ts";
import { fixtureSource } from "../../fixtures/standard.ts";
import { prepare } from "../../gpu/executor.ts";
import { type Reading, toMilliseconds } from "../../gpu/timer/tick_scale.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import type { Platform } from "../../support/platform.ts";

const ROUNDS = 9;

/** The timer's time over that of a plain loop of frames that lasts over half a second, by filter and clock. */
export default async function timerRatios(platform: Platform): Promise<[string, number][]> {
  const settings = { sigma: 16, format: "rgba16float" } as const;
  const image = await fixtureSource("astronaut").load(DEFAULTS.softwareSize);
  const ratios: [string, number][] = [];
  for (const without of [[], ["timestamp-query"]] as GPUFeatureName[][]) {
    using context = await BenchContext.open(platform, without);
    const { gpu, timer } = context;
    using workspace = await Workspace.open(gpu, { image, ...settings });
    for (const filter of selectFilters(["copy", "dual", "spread-rectangle"])) {
      const program = await prepare(workspace, planCase(gpu, filter, { ...image, ...settings }));
      const { frames, frameMs } = await timer.warmUp(program);
      const many = Math.ceil(600 / frameMs);
      // Each loop is held against the samples just before and after it, since the machine drifts.
      const sample = (): Promise<Reading[]> => timer.readEach([program, program], frames);
      const rounds: { kind: string; ratio: number }[] = [];
      for (let round = 0; round < ROUNDS; round++) {
        const before = await sample();
        const start = platform.now();
        for (const commands of program.encode(many)) gpu.device.queue.submit([commands]);
        await gpu.device.queue.onSubmittedWorkDone();
        const plainMs = (platform.now() - start) / many;
        const { timer: kind, durationsMs } = toMilliseconds(
          [...before, ...await sample()],
          timer.tickScale,
        );
        rounds.push({
          kind,
          ratio: mean(durationsMs.filter((ms) => ms !== undefined)) / frames / plainMs,
        });
      }
      ratios.push([`${filter.id} by ${rounds[0]!.kind}`, median(rounds.map(({ ratio }) => ratio))]);
    }
  }
  return ratios;
}
