/**
 * How the default suite ends in minutes on a software adapter. Every filter is scored on one common
 * image and timed at its size. A slow case gets no other image and no artefacts, and its one frame is
 * also its time. This goes by work counts and not by time, so every run treats a case alike.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import { TOOLBAR } from "../../fixtures/scenes.ts";
import type { Gpu } from "../../gpu/device.ts";
import { expectedWork } from "../../gpu/work.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { findShape, type Shape } from "../../image/shapes.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { blurName } from "../results/case.ts";
import { LEFT_OUT, NOT_REACHED, type Unmeasured } from "../results/outcome.ts";
import type { QualityCase, TimingCase } from "../results/results.ts";
import type { Task } from "./batch.ts";
import { planAsShipped } from "./blur.ts";
import type { Suite } from "./suite.ts";

/** The most reads and writes a pixel that a case may make, by what it is to get. */
const LIMITS = {
  /** One frame on the common image. Only a cost that grows with σ² exceeds this, at σ 64. */
  oneFrame: (): number => 5e4,
  /** One frame on each side of a gate. Every filter is scored at the smallest σ at least. */
  gated: (sigma: number): number => sigma === DEFAULTS.sigmas[0] ? Infinity : 800,
  /** Every image, artefacts, and a time from many frames. `gaussian-separable` is just within it at σ 16. */
  everything: (sigma: number): number => sigma === DEFAULTS.mainSigma ? 105 : 70,
  /** Anything on the toolbar scene, unless that was asked for by name. */
  toolbar: (): number => 250,
};

/** How long the default suite goes on sampling a time whose interval is still wide. */
const SHORT_PATIENCE_MS = 60;

const { name: COMMON_IMAGE, ...COMMON_SIZE } = DEFAULTS.commonImage;

/** The limits of one suite on one adapter. A gate's run is `untimed`, and keeps all its artefacts. */
export class SuiteLimits {
  readonly #accessCounts = new Map<string, number>();

  constructor(readonly gpu: Gpu, readonly suite: Suite, readonly untimed = false) {}

  /** The size to time at, if this is the default suite on a software adapter. */
  get timedSize(): Size | undefined {
    return this.gpu.capabilities.software && this.suite.limited ? COMMON_SIZE : undefined;
  }

  /** How long to go on sampling a time whose interval is still wide. */
  get patienceMs(): number | undefined {
    return this.timedSize ? SHORT_PATIENCE_MS : undefined;
  }

  /** Why a quality case is left out, if it is. */
  reasonNotScored(task: Task<QualityCase>): Unmeasured | undefined {
    if (task.entry.varying) return this.reasonNotOnScene(task, task.entry.image);
    return this.#exceeds(task, this.#limitOnImage(task.entry.image)) ? LEFT_OUT : undefined;
  }

  /** Why a case on a scene is left out, if it is. Only the toolbar's σ is large enough for that. */
  reasonNotOnScene(task: Task, scene?: string): Unmeasured | undefined {
    const isLimited = scene === TOOLBAR.name && this.suite.scenes?.isUsual;
    return isLimited && this.#exceeds(task, "toolbar") ? LEFT_OUT : undefined;
  }

  /** Why an artefact case is left out, if it is. */
  reasonNotInspected(task: Task): Unmeasured | undefined {
    return !this.untimed && this.#exceeds(task, "everything") ? LEFT_OUT : undefined;
  }

  /**
   * Gives a slow timing case one frame: that of the quality case of its size, or one of its own where
   * a forced rounding adds passes to that.
   */
  shareFrame(timing: Task<TimingCase>, scored: readonly Task<QualityCase>[]): void {
    timing.leftOut = this.reasonNotOnScene(timing, timing.entry.scene);
    if (timing.leftOut || this.untimed || !this.#exceeds(timing, "everything")) return;
    const sameSize = scored.filter(({ filter, entry, leftOut }) =>
      filter === timing.filter && !leftOut && sizeName(entry) === sizeName(timing.entry)
    );
    const [sameFrame] = sameSize;
    if (!sameFrame) {
      timing.leftOut = LEFT_OUT;
    } else if (sameFrame.entry.rounding) {
      const sameImage = sameSize.filter(({ entry }) => entry.image === sameFrame.entry.image);
      for (const task of [timing, ...sameImage]) task.isSingleFrame = true;
    } else {
      sameFrame.timing = timing.entry;
      sameFrame.isSingleFrame = true;
      timing.leftOut = NOT_REACHED;
    }
  }

  /** The shape that a case is also scored against. A large one costs more than all the filters. */
  ownShapeOf({ filter, entry }: Task): Shape | undefined {
    if (!filter.shape || entry.shape || entry.sigmaY !== undefined) return undefined;
    const isTooLarge = this.#appliesTo(filter) && entry.sigma > DEFAULTS.mainSigma;
    return isTooLarge ? undefined : findShape(filter.shape);
  }

  /** With a user's own images, the first is the common one. */
  #limitOnImage(image: string): keyof typeof LIMITS {
    const names = this.suite.images.map(({ name }) => name);
    const commonImage = names.includes(COMMON_IMAGE) ? COMMON_IMAGE : names[0];
    if (image !== commonImage) return "everything";
    return this.untimed ? "gated" : "oneFrame";
  }

  #exceeds(task: Task, limit: keyof typeof LIMITS): boolean {
    return this.#accessesPerPixel(task) > LIMITS[limit](task.entry.sigma);
  }

  #appliesTo({ id }: Filter): boolean {
    return this.gpu.capabilities.software && Boolean(this.suite.limited?.has(id));
  }

  /** Reads and writes a pixel, or 0 where no limit holds. A write counts twice: most are atomic. */
  #accessesPerPixel({ filter, entry }: Task): number {
    if (!this.#appliesTo(filter)) return 0;
    return this.#accessCounts.getOrInsertComputed(`${blurName(entry)} ${entry.varying}`, () => {
      try {
        const plan = planAsShipped(
          this.gpu,
          filter,
          { ...entry, ...COMMON_SIZE },
          this.suite.shape,
        );
        const { reads, writes } = expectedWork(plan)!;
        return (reads + 2 * writes) / (plan.width * plan.height);
      } catch {
        // The runner plans it too, and records why it cannot.
        return 0;
      }
    });
  }
}
