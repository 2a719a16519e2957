import { Gpu } from "../gpu/device.ts";
import { prepare } from "../gpu/executor.ts";
import { INPUT, OUTPUT, type Plan } from "../gpu/plan.ts";
import { toMilliseconds } from "../gpu/timer/calibration.ts";
import { Timer } from "../gpu/timer/timer.ts";
import { countWork } from "../gpu/work.ts";
import { Workspace } from "../gpu/workspace.ts";
import { createImage } from "../image/image.ts";
import { range } from "../support/numbers.ts";

/** A device with its calibrated timer, and a rough idea of its speed. */
export class Lab implements Disposable {
  private constructor(public gpu: Gpu, public timer: Timer, readonly msPerAccess: number) {}

  /** `without` leaves out optional features, to try the fallbacks. */
  static async open(without: readonly GPUFeatureName[] = []): Promise<Lab> {
    const gpu = await Gpu.open(without);
    const timer = await Timer.start(gpu);
    return new Lab(gpu, timer, await measureAccess(gpu, timer));
  }

  /** Replaces the device if it was lost, so that one fault does not end a run. */
  async recover(): Promise<void> {
    if (!this.gpu.isLost) return;
    this.gpu = await Gpu.open();
    this.timer = await Timer.start(this.gpu);
  }

  /** A frame's time as its work count suggests it, good to a factor of two or so. For budgets only. */
  predictMs(plan: Plan): number {
    return this.msPerAccess * accessesOf(plan);
  }

  [Symbol.dispose](): void {
    this.gpu[Symbol.dispose]();
  }
}

function accessesOf(plan: Plan): number {
  const { samplesPerPixel, texelsWritten } = countWork(plan);
  return samplesPerPixel * plan.width * plan.height + texelsWritten;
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
  return Math.min(...durationsMs.map((ms) => ms ?? Infinity)) / frames / accessesOf(program.plan);
}
