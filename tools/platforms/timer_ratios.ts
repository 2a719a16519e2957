import { mean, median } from "simple-statistics";
import { BenchContext } from "../../bench/context.ts";
import { planCase } from "../../bench/run/blur.ts";
import { selectFilters } from "../../filters/catalogue.ts";
import { fixtureSource } from "../../fixtures/standard.ts";
import { prepare } from "../../gpu/executor.ts";
import type { Program } from "../../gpu/program.ts";
import { type Reading, toMilliseconds } from "../../gpu/timer/tick_scale.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import type { Platform } from "../../support/platform.ts";

const ROUNDS = 9;
const PLAIN_LOOP_MS = 600;
/** The optional features to leave out: none, and then the one that forces wall time. */
const WITHOUT: GPUFeatureName[][] = [[], ["timestamp-query"]];

/** The timer's time for a frame over that of a plain loop of frames. */
export interface TimerRatio {
  /** The filter and the clock. */
  name: string;
  ratio: number;
}

/** The timer against a plain loop, for some filters and each clock. */
export default async function timerRatios(platform: Platform): Promise<TimerRatio[]> {
  const settings = { sigma: 16, format: "rgba16float" } as const;
  const image = await fixtureSource("astronaut").load(DEFAULTS.softwareSize);
  const ratios: TimerRatio[] = [];
  for (const without of WITHOUT) {
    using context = await BenchContext.open(platform, without);
    const { gpu } = context;
    using workspace = await Workspace.open(gpu, { image, ...settings });
    for (const filter of selectFilters(["copy", "dual", "spread-rectangle"])) {
      const program = await prepare(workspace, planCase(gpu, filter, { ...image, ...settings }));
      const { clock, ratio } = await medianRatio(context, program);
      ratios.push({ name: `${filter.id} by ${clock}`, ratio });
    }
  }
  return ratios;
}

/** Each loop is compared with the samples just before and after it, since the machine drifts. */
async function medianRatio(
  context: BenchContext,
  program: Program,
): Promise<{ clock: string; ratio: number }> {
  const { timer } = context;
  const { frames, frameMs } = await timer.warmUp(program);
  const loopFrames = Math.ceil(PLAIN_LOOP_MS / frameMs);
  const sample = (): Promise<Reading[]> => timer.readEach([program, program], frames);
  const rounds: { clock: string; ratio: number }[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const before = await sample();
    const plainMs = await plainFrameMs(context, program, loopFrames);
    const after = await sample();
    const { timer: clock, durationsMs } = toMilliseconds([...before, ...after], timer.tickScale);
    const timedMs = mean(durationsMs.filter((ms) => ms !== undefined)) / frames;
    rounds.push({ clock, ratio: timedMs / plainMs });
  }
  return { clock: rounds[0]!.clock, ratio: median(rounds.map(({ ratio }) => ratio)) };
}

/** A frame's wall time, from submitting many and waiting once. */
async function plainFrameMs(
  { platform, gpu }: BenchContext,
  program: Program,
  frames: number,
): Promise<number> {
  const start = platform.now();
  for (const commands of program.encode(frames)) gpu.device.queue.submit([commands]);
  await gpu.device.queue.onSubmittedWorkDone();
  return (platform.now() - start) / frames;
}
