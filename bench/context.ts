import manifest from "../deno.json" with { type: "json" };
import { Gpu } from "../gpu/device.ts";
import { prepare } from "../gpu/executor.ts";
import { INPUT, OUTPUT, type Plan } from "../gpu/plan.ts";
import { toMilliseconds } from "../gpu/timer/calibration.ts";
import { Timer } from "../gpu/timer/timer.ts";
import { accessesOf, countWork } from "../gpu/work.ts";
import { Workspace } from "../gpu/workspace.ts";
import { createImage } from "../image/image.ts";
import { range } from "../support/numbers.ts";
import type { Platform } from "../support/platform.ts";
import type { Environment } from "./results/results.ts";

/** This release, as results record it. */
export const VERSION: string = manifest.version;

/** A device with its calibrated timer, and a rough idea of its speed. */
export class BenchContext implements Disposable {
  private constructor(
    readonly platform: Platform,
    public gpu: Gpu,
    public timer: Timer,
    readonly msPerAccess: number,
  ) {}

  /** `without` leaves out optional features, to try the fallbacks. */
  static async open(
    platform: Platform,
    without: readonly GPUFeatureName[] = [],
  ): Promise<BenchContext> {
    const gpu = await Gpu.open(platform, without);
    const timer = await Timer.start(gpu);
    return new BenchContext(platform, gpu, timer, await measureAccess(gpu, timer));
  }

  /** Replaces the device if it was lost, so that one fault does not end a run. */
  async recover(): Promise<void> {
    if (!this.gpu.isLost) return;
    this.gpu = await Gpu.open(this.platform);
    this.timer = await Timer.start(this.gpu);
  }

  /** A frame's time as its work count suggests it, good to a factor of two or so. For budgets only. */
  predictMs(plan: Plan): number {
    return this.msPerAccess * accessesOf(countWork(plan), plan);
  }

  /** The machine, as results record it. */
  describe(): Environment {
    const { gpu, timer: { calibration } } = this;
    const { commit, dirty, ...machine } = this.platform.describe();
    return {
      adapter: gpu.adapter,
      software: gpu.capabilities.software,
      features: [...gpu.device.features].sort(),
      timer: calibration.tickNs === undefined ? "wall" : "timestamp",
      timerNote: calibration.note,
      ...{ ...machine, blurbench: VERSION, commit, dirty, date: new Date().toISOString() },
    };
  }

  [Symbol.dispose](): void {
    this.gpu[Symbol.dispose]();
  }
}

async function measureAccess(gpu: Gpu, timer: Timer): Promise<number> {
  const side = gpu.capabilities.software ? 512 : 2048;
  const [size, format] = [{ width: side, height: side }, "rgba16float" as const];
  const taps = range(12).map((tap) => ({ source: INPUT, dx: 2 * tap + 0.5, dy: 0, weight: 1 }));
  const passes = [{ kind: "taps" as const, label: "probe", target: OUTPUT, taps }];
  using workspace = await Workspace.open(gpu, { image: createImage(size), format });
  const program = await prepare(workspace, { ...size, format, passes });
  const { frames } = await timer.warmUp(program);
  const readings = [];
  for (const _ of range(5)) readings.push(await timer.read(program, frames));
  // The least, so that a noisy moment does not decide which cases are skipped.
  const { durationsMs } = toMilliseconds(readings, timer.calibration);
  return Math.min(...durationsMs.map((ms) => ms ?? Infinity)) / frames /
    accessesOf(countWork(program.plan), size);
}
