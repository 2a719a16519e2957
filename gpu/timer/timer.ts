import { clamp, range } from "../../support/numbers.ts";
import type { Platform } from "../../support/platform.ts";
import { allFinished } from "../../support/promises.ts";
import type { Gpu } from "../device.ts";
import type { Program } from "../program.ts";
import busy from "./busy.wgsl" with { type: "text" };
import { checkCoarseClocks } from "./coarse_wait.ts";
import { fitTickScale, type Reading, type TickScale, toMilliseconds } from "./tick_scale.ts";
import { Stopwatch } from "./stopwatch.ts";

/** A batch lasts this long at least, so that the cost of submitting it is lost in it. */
const MIN_BATCH_MS = 5;
/** Where a wait or a tick is very long, a batch still stays clear of watchdogs. */
const MAX_BATCH_MS = 200;
/** Browsers round their clocks, and a batch is long enough for that to be this share of it. */
const MAX_ROUNDING = 0.01;
/** Metal loses the device at 4,096 command buffers that wait to be submitted, about two a pass. */
const MAX_PASSES_PER_BATCH = 512;
/** A batch grows by at most this factor, so that one wrong reading cannot make it seconds long. */
const MAX_GROWTH = 4;
/** A GPU raises its clocks over about this long under load. */
const WAKE_MS = 250;
/** Busy work that takes this long, or has this many workgroups, grows no further. */
const MAX_BUSY_WORK = { timeMs: 250, workgroups: 2 ** 24 };
/** A batch lasts this many times the overhead of timing it. */
const OVERHEADS_PER_BATCH = 20;
/** A frame that is expected to last this many batches is not run to warm up. */
const LONG_FRAME_BATCHES = 20;

/** Runs and times busy work of so many workgroups. */
type RunBusyWork = (workgroups: number) => Promise<Reading>;

/** A stopwatch whose ticks have a known length. */
export class Timer {
  private constructor(
    readonly stopwatch: Stopwatch,
    readonly tickScale: TickScale,
    readonly spin: () => Promise<Reading>,
  ) {}

  /** Checks the clocks and fits the length of a tick, in half a second, or several if waits are coarse. */
  static async start(gpu: Gpu): Promise<Timer> {
    const stopwatch = new Stopwatch(gpu);
    const work = await gpu.guard(() => busyWork(gpu));
    const stepMs = clockStepMs(gpu.platform);
    if (!gpu.platform.waitsBlock) {
      const coarse = await checkCoarseClocks(stopwatch, work, stepMs);
      if (coarse) return new Timer(stopwatch, coarse.tickScale, coarse.spin);
    }

    const run: RunBusyWork = (workgroups) => stopwatch.read(() => [work(workgroups)]);
    const { workgroups, showsInWait } = await sizeBusyWork(stopwatch, run);
    // That the wait blocks is a detail of Deno: if it holds, wall time grows with the work.
    if (!showsInWait) stopwatch.readsBeforeAwait = false;

    const idle: Reading[] = [];
    const loaded: Reading[] = [];
    for (let round = 0; round < 3; round++) {
      idle.push(await stopwatch.read(() => []));
      for (const share of [0.25, 0.5, 1, 2]) loaded.push(await run(share * workgroups));
    }
    return new Timer(stopwatch, fitTickScale(idle, loaded, stepMs), () => run(2 * workgroups));
  }

  /** Keeps a GPU busy until its clocks are up. A CPU's are already. */
  async wake(): Promise<void> {
    if (this.stopwatch.gpu.capabilities.software) return;
    let busyMs = 0;
    while (busyMs < WAKE_MS) {
      const { wallMs } = await this.spin();
      busyMs += Math.max(1, wallMs);
    }
  }

  /** Times `frames` frames of a program as one batch. */
  read(program: Program, frames: number): Promise<Reading> {
    const canEncodeAhead = frames * program.plan.passes.length <= MAX_PASSES_PER_BATCH;
    return this.stopwatch.read(() => {
      const commands = program.encode(frames);
      return canEncodeAhead ? [...commands] : commands;
    });
  }

  /** Times some programs one after another. Where waits block, they share the sleep that follows. */
  async readEach(programs: readonly Program[], frames: number): Promise<Reading[]> {
    if (this.stopwatch.readsBeforeAwait) {
      return await allFinished(programs.map((program) => this.read(program, frames)));
    }
    const readings: Reading[] = [];
    for (const program of programs) readings.push(await this.read(program, frames));
    return readings;
  }

  /**
   * Runs a program until it is compiled and the GPU is awake, and finds how many frames make a
   * batch. `frameMs` is only a guide. A frame that is expected to be long is a batch already, and
   * is only primed.
   */
  async warmUp(program: Program, expectedMs = 0): Promise<{ frames: number; frameMs: number }> {
    const { overheadMs, stepMs = 0, waitStepMs = 0 } = this.tickScale;
    const batchMs = clamp(
      Math.max(OVERHEADS_PER_BATCH * overheadMs, stepMs / MAX_ROUNDING),
      MIN_BATCH_MS,
      MAX_BATCH_MS,
    );
    const maxFrames = Math.max(1, Math.floor(MAX_PASSES_PER_BATCH / program.plan.passes.length));
    if (expectedMs > LONG_FRAME_BATCHES * batchMs) {
      await program.prime();
      return { frames: 1, frameMs: expectedMs };
    }
    await this.read(program, 1);
    let frames = 1;
    while (true) {
      const reading = await this.read(program, frames);
      const { timer, durationsMs } = toMilliseconds([reading], this.tickScale);
      const frameMs = durationsMs[0]! / frames;
      // An upper bound holds a wait as well as the frames.
      const aimMs = timer === "none" ? batchMs + 1.5 * waitStepMs : batchMs;
      if (frames * frameMs >= aimMs || frames === maxFrames) return { frames, frameMs };
      // Aiming a fifth over keeps the next batch from falling just short.
      const wanted = Math.ceil(1.2 * aimMs / frameMs);
      frames = clamp(wanted, frames + 1, Math.min(maxFrames, MAX_GROWTH * frames));
    }
  }
}

/** Doubles busy work until the wait for it is two batches long, or until it may grow no further. */
async function sizeBusyWork(
  stopwatch: Stopwatch,
  run: RunBusyWork,
): Promise<{ workgroups: number; showsInWait: boolean }> {
  const { platform } = stopwatch.gpu;
  let workgroups = 16;
  // The first run compiles the pipeline.
  await run(workgroups);
  const idleMs = (await stopwatch.read(() => [])).wallMs;
  while (true) {
    const start = platform.now();
    const { wallMs, submitMs } = await run(workgroups);
    if (wallMs - submitMs > 2 * MIN_BATCH_MS + idleMs) return { workgroups, showsInWait: true };
    if (platform.now() - start > MAX_BUSY_WORK.timeMs || workgroups >= MAX_BUSY_WORK.workgroups) {
      return { workgroups, showsInWait: false };
    }
    workgroups *= 2;
  }
}

/** One pass whose length is set by its workgroups, so that encoding it always costs the same. */
function busyWork({ device }: Gpu): (workgroups: number) => GPUCommandBuffer {
  const module = device.createShaderModule({ code: busy });
  const pipeline = device.createComputePipeline({ layout: "auto", compute: { module } });
  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.STORAGE });
  const group = device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: [{ binding: 0, resource: { buffer } }],
  });
  return (workgroups) => {
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(Math.min(workgroups, 4096), Math.ceil(workgroups / 4096));
    pass.end();
    return encoder.finish();
  };
}

/** The step in which the wall clock moves. */
function clockStepMs({ now }: Platform): number {
  const stepsMs = range(3).map(() => {
    const start = now();
    while (true) {
      if (now() > start) return now() - start;
    }
  });
  return Math.min(...stepsMs);
}
