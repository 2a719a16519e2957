/**
 * How the default suite ends in minutes on a software adapter. Every filter is scored on one common
 * image and timed at its size. A slow case gets no other image and no artefacts, and its one frame is
 * also its time. This goes by work counts and not by time, so every run treats a case alike.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import type { Gpu } from "../../gpu/device.ts";
import { expectedWork } from "../../gpu/work.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { findShape, type Shape } from "../../image/shapes.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { blurName } from "../results/case.ts";
import { LEFT_OUT, NOT_REACHED, type Unmeasured } from "../results/outcome.ts";
import type { QualityCase, TimingCase } from "../results/results.ts";
import type { Task } from "./batch.ts";
import { planCase } from "./blur.ts";
import type { Suite } from "./suite.ts";

/** The most reads and writes a pixel for each thing that a case may get. */
const LIMITS = {
  /** Only a cost that grows with σ² passes this, at σ 64. */
  oneFrame: (): number => 5e4,
  /** The same in a gate, which measures two sides. Every filter is scored at the smallest σ at least. */
  gated: (sigma: number): number => sigma === DEFAULTS.sigmas[0] ? Infinity : 800,
  /** Every image, artefacts, and a time from many frames. `gaussian-separable` is just within it at σ 16. */
  everything: (sigma: number): number => sigma === DEFAULTS.mainSigma ? 105 : 70,
};

const { name: COMMON, ...COMMON_SIZE } = DEFAULTS.commonImage;

/** The limits of one suite on one adapter. A gate's run is `untimed`, and keeps all its artefacts. */
export class SuiteLimits {
  readonly #work = new Map<string, number>();

  constructor(readonly gpu: Gpu, readonly suite: Suite, readonly untimed = false) {}

  /** The size to time at, if this is the default suite on a software adapter. */
  get timedSize(): Size | undefined {
    return this.gpu.capabilities.software && this.suite.limited ? COMMON_SIZE : undefined;
  }

  /** How long to go on sampling a time whose interval is still wide. */
  get patienceMs(): number | undefined {
    return this.timedSize && 60;
  }

  /** Why a quality case is left out, if it is. With a user's own images, the first is the common one. */
  reasonNotScored(task: Task<QualityCase>): Unmeasured | undefined {
    if (task.entry.varying) return undefined;
    const names = this.suite.images.map(({ name }) => name);
    const isCommon = task.entry.image === (names.includes(COMMON) ? COMMON : names[0]);
    return this.#exceeds(task, !isCommon ? "everything" : this.untimed ? "gated" : "oneFrame")
      ? LEFT_OUT
      : undefined;
  }

  /** Why an artefact case is left out, if it is. */
  reasonNotInspected(task: Task): Unmeasured | undefined {
    return !this.untimed && this.#exceeds(task, "everything") ? LEFT_OUT : undefined;
  }

  /** Takes a slow timing case out of its batch, and gives it to the quality case of its size. */
  shareFrame(timing: Task<TimingCase>, scored: readonly Task<QualityCase>[]): void {
    if (this.untimed || !this.#exceeds(timing, "everything")) return;
    const twin = scored.find(({ filter, entry, leftOut }) =>
      filter === timing.filter && !leftOut && sizeName(entry) === sizeName(timing.entry)
    );
    if (twin) twin.timing = timing.entry;
    timing.leftOut = twin ? NOT_REACHED : LEFT_OUT;
  }

  /** The shape that a case is also scored against. A large one costs more than all the filters. */
  ownShapeOf({ filter, entry }: Task): Shape | undefined {
    const tooLarge = this.#holdFor(filter) && entry.sigma > DEFAULTS.mainSigma;
    return entry.shape || entry.sigmaY !== undefined || tooLarge || !filter.shape
      ? undefined
      : findShape(filter.shape);
  }

  #exceeds(task: Task, limit: keyof typeof LIMITS): boolean {
    return this.#workOf(task) > LIMITS[limit](task.entry.sigma);
  }

  #holdFor({ id }: Filter): boolean {
    return this.gpu.capabilities.software && Boolean(this.suite.limited?.has(id));
  }

  /** With a write counted twice, since most that matter are atomic. 0 where no limit holds. */
  #workOf({ filter, entry }: Task): number {
    if (!this.#holdFor(filter)) return 0;
    return this.#work.getOrInsertComputed(`${blurName(entry)} ${entry.varying}`, () => {
      try {
        const plan = planCase(this.gpu, filter, { ...entry, ...COMMON_SIZE }, this.suite.shape);
        const { reads, writes } = expectedWork(plan)!;
        return (reads + 2 * writes) / (plan.width * plan.height);
      } catch {
        // The runner plans it too, and records why it cannot.
        return 0;
      }
    });
  }
}
