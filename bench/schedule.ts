/**
 * The steps of a run in order, with what each is predicted to cost.
 *
 * @module
 */
import { type Filter, shapeFor } from "../filters/filter.ts";
import type { prepare } from "../gpu/executor.ts";
import type { Plan } from "../gpu/plan.ts";
import type { Size } from "../image/image.ts";
import type { Lab } from "./lab.ts";
import { type Miss, missOf, NOT_APPLICABLE, requireBudget } from "./outcome.ts";
import { isWithin, type Ration, RATIONED, workPerPixel } from "./ration.ts";
import type { AnyCase } from "./results.ts";
import { Scorers } from "./scorers.ts";
import type { Shelf } from "./shelf.ts";
import { type Suite, TIMED_SIZE } from "./suite.ts";

/** Told what is being measured, and what share of the run's predicted time is behind it. */
export type OnProgress = (label: string, done: number) => void;

/** How to run a suite, as against what is in it. */
export interface RunOptions {
  /** The arguments that reproduce the run. */
  command?: string[];
  /** Measures only part `index` of `count`, from 1. Parts are split by σ and filter. */
  shard?: { index: number; count: number };
  /** Counts work but takes no times. */
  untimed?: boolean;
  /** Where to time, or count work, when the suite has no sizes. */
  timedSize?: Size;
  /** Keeps pictures for the report. */
  pictures?: boolean;
  /** Another version's executor. */
  prepare?: typeof prepare;
  /** Shares references with other runs that have the same images and reference settings. */
  references?: Shelf;
}

/** What the cases of one step share. With `varying`, σ is the largest of a blur map. */
export type Setting = Pick<AnyCase, "width" | "height" | "sigma" | "varying">;

/** A case with its plan and predicted cost. */
export interface Job<Case> {
  entry: Case;
  filter: Filter;
  plan: Plan;
  costMs: number;
}

/** How a kind of case is listed, and what it costs. */
export interface Listing<Case> {
  /** Puts a case in the results. */
  list(common: AnyCase): Case;
  /** Sees each plan, even one that is over budget. */
  planned?(entry: Case, plan: Plan): void;
  frames: number;
  ration?: Ration;
  /** What a case takes beside its frames, for the time-left estimate only. */
  extraMs: number;
}

/** How a case is listed until it has been measured. */
export const UNREACHED: Miss = { status: "skipped", reason: "the run ended before this case" };

/** Gives a listed case its outcome. */
export function settle(entry: AnyCase, outcome: Pick<AnyCase, "status">): void {
  delete entry.reason;
  Object.assign(entry, outcome);
}

/** The plan of one of a suite's filters. */
export function planCase(lab: Lab, suite: Suite, filter: Filter, setting: Setting): Plan {
  const { width, height, sigma, varying } = setting;
  const request = { width, height, sigma, format: suite.format, ...varying && { varying } };
  const { capabilities } = lab.gpu;
  return filter.plan({ ...request, capabilities, ...shapeFor(filter, suite.shape) });
}

/** Steps that are listed first and run later, so that progress can be predicted. */
export class Schedule {
  readonly scorers: Scorers = new Scorers();
  readonly #steps: (() => Promise<void>)[] = [];
  readonly #work = new Map<string, number>();
  readonly #background: Promise<unknown>[] = [];
  #totalMs = 0;
  #doneMs = 0;
  #onProgress?: OnProgress;

  constructor(readonly lab: Lab, readonly suite: Suite, readonly options: RunOptions) {}

  /** Lists a case for each filter as skipped, and adds a step for those that can be afforded. */
  add<Case extends AnyCase>(
    setting: Setting,
    listing: Listing<Case>,
    step: (jobs: Job<Case>[]) => Promise<void>,
  ): void {
    const { format, filters, shape, sigmas } = this.suite;
    const turn = setting.varying ? sigmas.length : sigmas.indexOf(setting.sigma);
    const jobs = filters.flatMap((filter, place) => {
      if (!this.owns(place + turn)) return [];
      const common = { filter: filter.id, family: filter.family, ...setting, format };
      const entry = listing.list({ ...common, ...shape && { shape: shape.name }, ...UNREACHED });
      return this.#jobFor(filter, entry, listing) ?? [];
    });
    if (jobs.length > 0) this.#steps.push(() => step(jobs));
  }

  /** Whether the case of this number belongs to the shard that is being measured. */
  owns(turn: number): boolean {
    const { index, count } = this.options.shard ?? { index: 1, count: 1 };
    return turn % count === index - 1;
  }

  /** Whether a filter's slow cases are left out. */
  isRationed({ id }: Filter): boolean {
    return this.lab.gpu.capabilities.software && Boolean(this.suite.rationed?.has(id));
  }

  /** Adds a step that measures nothing. */
  addChore(chore: () => void): void {
    this.#steps.push(() => Promise.resolve(chore()));
  }

  /** Adds a step for one case, which its caller has listed and found affordable. */
  addStep(label: string, costMs: number, step: () => Promise<void>): void {
    this.#totalMs += costMs;
    this.#steps.push(() => {
      this.advance(label, costMs);
      return step();
    });
  }

  #jobFor<Case extends AnyCase>(
    filter: Filter,
    entry: Case,
    { planned, frames, ration, extraMs }: Listing<Case>,
  ): Job<Case> | void {
    if (entry.varying && !filter.takes?.includes("blurMap")) return settle(entry, NOT_APPLICABLE);
    try {
      const plan = planCase(this.lab, this.suite, filter, entry);
      planned?.(entry, plan);
      if (ration && !entry.varying && this.isRationed(filter)) {
        const work = this.#workOf(filter, entry.sigma);
        if (!isWithin(ration, entry.sigma, work)) return settle(entry, RATIONED);
      }
      const gpuMs = frames * this.lab.predictMs(plan);
      requireBudget(gpuMs, this.suite.budgetMs);
      this.#totalMs += gpuMs + extraMs;
      return { entry, filter, plan, costMs: gpuMs + extraMs };
    } catch (error) {
      settle(entry, missOf(error));
    }
  }

  /** At one size for all images, so that a filter is scored on all of them or on none. */
  #workOf(filter: Filter, sigma: number): number {
    return this.#work.getOrInsertComputed(
      `${filter.id} ${sigma}`,
      () => workPerPixel(planCase(this.lab, this.suite, filter, { ...TIMED_SIZE, sigma })),
    );
  }

  /** Reports that work of a predicted cost is under way. */
  advance(label: string, costMs: number): void {
    this.#doneMs += costMs;
    this.#onProgress?.(label, Math.min(1, this.#doneMs / this.#totalMs));
  }

  /** Lets work on other threads go on past the end of its step. */
  inBackground(work: Promise<unknown>): void {
    this.#background.push(work);
  }

  /** Waits until no other thread is at work. */
  async quiet(): Promise<void> {
    await Promise.all(this.#background.splice(0));
  }

  /** Runs the steps, letting go of each one's plans as it ends. */
  async run(onProgress?: OnProgress): Promise<void> {
    this.#onProgress = onProgress;
    using _ = this.scorers;
    while (this.#steps.length > 0) await this.#steps.shift()!();
    await this.quiet();
  }
}
