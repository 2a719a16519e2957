/**
 * What the default suite leaves out on a software adapter, so that it ends in three minutes. It goes
 * by work counts and not by time, so that every run leaves out the same cases.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import type { Gpu } from "../../gpu/device.ts";
import { expectedWork } from "../../gpu/work.ts";
import { findShape, type Shape } from "../../image/shapes.ts";
import { widestSigma } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { blurName } from "../results/case.ts";
import type { AnyCase } from "../results/results.ts";
import type { Task } from "./batch.ts";
import { planCase } from "./blur.ts";
import type { Suite } from "./suite.ts";

/** The most work a pixel that each kind of case may take at a σ. */
const LIMITS = {
  /** Every filter is scored on the first image, at the smallest σ at least. */
  firstImage: (sigma: number): number => sigma === DEFAULTS.sigmas[0] ? Infinity : 800,
  otherImage: (sigma: number): number => sigma === DEFAULTS.mainSigma ? 800 : 60,
  timing: (sigma: number): number => sigma === DEFAULTS.mainSigma ? 280 : 32,
};

/** A kind of case with a limit of its own. */
export type LimitName = keyof typeof LIMITS;

/** The limits of one suite on one adapter. */
export class SuiteLimits {
  readonly #work = new Map<string, number>();

  constructor(readonly gpu: Gpu, readonly suite: Suite) {}

  /** Whether a case is too much work. */
  leavesOut({ filter, entry }: Task, limit: LimitName): boolean {
    if (entry.varying || !this.#holdFor(filter)) return false;
    // At one size for all images, so that a filter is scored on all of them or on none.
    const work = this.#work.getOrInsertComputed(blurName(entry), () => this.#workOf(filter, entry));
    return work > LIMITS[limit](widestSigma(entry));
  }

  /** The shape that a case is also scored against. A large one costs more than all the filters. */
  ownShapeOf({ filter, entry }: Task): Shape | undefined {
    const tooLarge = this.#holdFor(filter) && entry.sigma > DEFAULTS.mainSigma;
    return entry.shape || entry.sigmaY !== undefined || tooLarge || !filter.shape
      ? undefined
      : findShape(filter.shape);
  }

  #holdFor({ id }: Filter): boolean {
    return this.gpu.capabilities.software && Boolean(this.suite.limited?.has(id));
  }

  /** Reads and writes a pixel, with a write counted twice: most that matter are atomic. */
  #workOf(filter: Filter, entry: AnyCase): number {
    try {
      const plan = planCase(this.gpu, filter, { ...entry, ...DEFAULTS.size }, this.suite.shape);
      const { reads, writes } = expectedWork(plan)!;
      return (reads + 2 * writes) / (plan.width * plan.height);
    } catch {
      // The runner plans it too, and records why it cannot.
      return 0;
    }
  }
}
