import manifest from "../deno.json" with { type: "json" };
import { withEstimates } from "../gpu/counting/count.ts";
import { Gpu } from "../gpu/device.ts";
import { prepare } from "../gpu/executor.ts";
import { INPUT, OUTPUT, type Plan } from "../gpu/plan.ts";
import { measureRounding } from "../gpu/rounding/probe.ts";
import { toMilliseconds } from "../gpu/timer/tick_scale.ts";
import { Timer } from "../gpu/timer/timer.ts";
import { type ExpectedWork, expectedWork } from "../gpu/work.ts";
import { Workspace } from "../gpu/workspace.ts";
import type { Rounding } from "../image/rounding.ts";
import { range } from "../support/numbers.ts";
import type { Platform } from "../support/platform.ts";
import type { Environment } from "./results/results.ts";

/** This release, as results record it. */
export const VERSION: string = manifest.version;

/**
 * The longest submission. Windows resets a GPU after 2 s, and a prediction may be well out.
 * A browser allows a CPU longer.
 */
const MAX_SUBMIT_MS = { hardware: 100, software: 2000 };

/** A device with its timer, and a rough idea of its speed. */
export class BenchContext implements Disposable {
  private constructor(
    readonly platform: Platform,
    public gpu: Gpu,
    public timer: Timer,
    readonly msPerAccess: number,
    /** How the adapter itself stores float16. */
    readonly rounding: Rounding | undefined,
  ) {
    this.#limitSubmissions();
  }

  /**
   * Opens a device and measures its speed, unless that is known. `without` leaves out optional
   * features, to try the fallbacks.
   */
  static async open(
    platform: Platform,
    without: readonly GPUFeatureName[] = [],
    knownMsPerAccess?: number,
  ): Promise<BenchContext> {
    const gpu = await Gpu.open(platform, without);
    const timer = await Timer.start(gpu);
    const msPerAccess = knownMsPerAccess ?? await measureMsPerAccess(gpu, timer);
    return new BenchContext(platform, gpu, timer, msPerAccess, await measureRounding(gpu));
  }

  /** Replaces the device if it was lost, so that one fault does not end a run. */
  async recover(): Promise<void> {
    if (!this.gpu.isLost) return;
    this.gpu = await Gpu.open(this.platform);
    this.timer = await Timer.start(this.gpu);
    this.#limitSubmissions();
  }

  #limitSubmissions(): void {
    const longestMs = MAX_SUBMIT_MS[this.gpu.capabilities.software ? "software" : "hardware"];
    this.gpu.accessesPerSubmit = longestMs / this.msPerAccess;
  }

  /**
   * A frame's time as its reads and writes suggest it, or nothing if they cannot be counted. It is
   * for budgets only: arithmetic is not in it. `mapSigma` is the largest in a blur map, if any.
   */
  async predictMs(plan: Plan, mapSigma?: number): Promise<number | undefined> {
    const work = await this.expectedWork(plan, mapSigma);
    return work ? this.msPerAccess * (work.reads + work.writes) : undefined;
  }

  /** About how many reads and writes a frame makes. A plug-in's shaders are tried on a few pixels. */
  async expectedWork(plan: Plan, mapSigma?: number): Promise<ExpectedWork | undefined> {
    const known = expectedWork(plan);
    if (known) return known;
    await this.recover();
    const { width, height, format } = plan;
    const blurMap = mapSigma === undefined
      ? undefined
      : new Float32Array(width * height).fill(mapSigma);
    using workspace = await Workspace.open(this.gpu, { image: { width, height }, format, blurMap });
    return expectedWork(await withEstimates(workspace, plan));
  }

  /** The machine, as results record it. */
  describe(): Environment {
    const { gpu, timer: { tickScale } } = this;
    const { commit, dirty, ...machine } = this.platform.describe();
    return {
      adapter: gpu.adapter,
      software: gpu.capabilities.software,
      features: [...gpu.device.features].sort(),
      rounding: this.rounding,
      timer: tickScale.tickNs === undefined ? "wall" : "timestamp",
      timerNote: tickScale.note,
      ...machine,
      blurbench: VERSION,
      commit,
      dirty,
      date: new Date().toISOString(),
    };
  }

  [Symbol.dispose](): void {
    this.gpu[Symbol.dispose]();
  }
}

/** The time of one texture read or write, in milliseconds, from a pass of a dozen taps. */
async function measureMsPerAccess(gpu: Gpu, timer: Timer): Promise<number> {
  const side = gpu.capabilities.software ? 256 : 2048;
  const size = { width: side, height: side };
  const format = "rgba16float" as const;
  const taps = range(12).map((tap) => ({ source: INPUT, dx: 2 * tap + 0.5, dy: 0, weight: 1 }));
  const passes = [{ kind: "taps" as const, label: "probe", target: OUTPUT, taps }];
  using workspace = await Workspace.open(gpu, { image: size, format });
  const program = await prepare(workspace, { ...size, format, passes });
  await timer.wake();
  const { frames } = await timer.warmUp(program);
  const readings = [];
  for (const _ of range(5)) readings.push(await timer.read(program, frames));
  const { durationsMs } = toMilliseconds(readings, timer.tickScale);
  // The least, so that a noisy moment does not decide which cases are skipped.
  const batchMs = Math.min(...durationsMs.map((ms) => ms ?? Infinity));
  const accessesPerFrame = (taps.length + 1) * side * side;
  return batchMs / frames / accessesPerFrame;
}
