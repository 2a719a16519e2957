/**
 * Watches the time of a plain copy while filters are timed. A GPU that warms up, throttles or is
 * shared changes speed, and the times of one run then no longer stand for any one state of it.
 *
 * @module
 */
import { median } from "simple-statistics";
import { prepare } from "../../gpu/executor.ts";
import { INPUT, OUTPUT } from "../../gpu/plan.ts";
import type { Program } from "../../gpu/program.ts";
import { type Reading, toMilliseconds } from "../../gpu/timer/tick_scale.ts";
import type { Timer } from "../../gpu/timer/timer.ts";
import type { Workspace } from "../../gpu/workspace.ts";

/** A smaller change is within what two runs differ by anyway. */
const MIN_DRIFT = 1.15;
/** The fewest readings in each half. */
const MIN_READINGS = 3;
/** Of all pairs of an early and a late reading, this share must differ in the drift's direction. */
const MIN_AGREEMENT = 0.95;

/** The later half's median over the earlier half's, if the halves are apart and hardly overlap. */
export function driftOf(timesMs: readonly number[]): number | undefined {
  const half = Math.floor(timesMs.length / 2);
  if (half < MIN_READINGS) return undefined;
  const early = timesMs.slice(0, half);
  const late = timesMs.slice(-half);
  const ratio = median(late) / median(early);
  if (Math.max(ratio, 1 / ratio) < MIN_DRIFT) return undefined;

  const hasSlowed = ratio > 1;
  let agreeing = 0;
  for (const earlyMs of early) {
    agreeing += late.filter((lateMs) => hasSlowed ? lateMs > earlyMs : lateMs <= earlyMs).length;
  }
  return agreeing >= MIN_AGREEMENT * half * half ? Number(ratio.toPrecision(3)) : undefined;
}

/** Times a copy of one frame, now and then. */
export class DriftWatch {
  readonly #readings: Reading[] = [];

  private constructor(readonly timer: Timer, readonly copy: Program, readonly frames: number) {}

  /** Compiles the copy, and brings the GPU's clocks up. */
  static async start(timer: Timer, workspace: Workspace): Promise<DriftWatch> {
    const { width, height, format } = workspace;
    // A load, so that it runs where the format cannot be filtered.
    const code = `@fragment fn main(@builtin(position) at: vec4f) -> @location(0) vec4f {
      return textureLoad(image, vec2i(at.xy), 0);
    }`;
    const bindings = { image: { texture: INPUT } };
    const pass = { label: "copy", targets: [OUTPUT], code, bindings, samples: width * height };
    const program = await prepare(workspace, {
      width,
      height,
      format,
      passes: [{ kind: "fragment", ...pass }],
    });
    await timer.wake();
    const { frames } = await timer.warmUp(program);
    return new DriftWatch(timer, program, frames);
  }

  /** Times the copy once more. */
  async sample(): Promise<void> {
    this.#readings.push(await this.timer.read(this.copy, this.frames));
  }

  /** The copy's late time over its early time, if the two clearly differ. */
  drift(): number | undefined {
    const { timer, durationsMs } = toMilliseconds(this.#readings, this.timer.tickScale);
    if (timer === "none") return undefined;
    return driftOf(durationsMs.filter((ms) => ms !== undefined));
  }
}
