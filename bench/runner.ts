import { type Filter, shapeFor } from "../filters/filter.ts";
import type { ImageSource } from "../fixtures/sources.ts";
import { needsCounting, withCountedSamples } from "../gpu/count_samples.ts";
import { prepare } from "../gpu/executor.ts";
import type { Plan } from "../gpu/plan.ts";
import { countWork } from "../gpu/work.ts";
import { Workspace } from "../gpu/workspace.ts";
import { type Image, type Size, sizeName } from "../image/image.ts";
import { findShape, type Shape } from "../image/shapes.ts";
import { describeEnvironment } from "./environment.ts";
import type { Lab } from "./lab.ts";
import { difference, score } from "./metrics.ts";
import { type Miss, missOf, requireBudget, UNTIMED } from "./outcome.ts";
import { renderFinite, viewFor } from "./quality.ts";
import { gaussianReference, TRUNCATE } from "./reference.ts";
import {
  type AnyCase,
  type QualityCase,
  type Results,
  RESULTS_VERSION,
  type TimingCase,
} from "./results.ts";
import { shapeReference } from "./shape_reference.ts";
import { loadInput, type Suite, TIMED_SIZE, timedFrame } from "./suite.ts";
import { MIN_FRAMES, PATIENCE_MS, timePlans } from "./timing.ts";

/** Told what is being measured, and what share of the run's predicted time is behind it. */
export type OnProgress = (label: string, done: number) => void;

/** What the CPU spends on a pixel of a quality case, for the time-left estimate only. */
const SCORING_MS_PER_PIXEL = 2e-4;
const UNREACHED: Miss = { status: "skipped", reason: "the run ended before this case" };

/** A case with its plan and predicted cost. */
interface Job<Case> {
  entry: Case;
  filter: Filter;
  plan: Plan;
  costMs: number;
}

export interface RunOptions {
  /** The arguments that reproduce the run. */
  command?: string[];
  /** Measures only part `index` of `count`, from 1. Parts are split by σ and filter. */
  shard?: { index: number; count: number };
  /** Counts work but takes no times. */
  untimed?: boolean;
  /** Where to time, or count work, when the suite has no sizes. */
  timedSize?: Size;
  /** Another version's executor. */
  prepare?: typeof prepare;
}

/** A suite, laid out as cases and ready to measure. */
export class Run {
  /** Whole at every moment: a case is listed as skipped until it has been measured. */
  readonly results: Results;
  readonly #steps: (() => Promise<void>)[] = [];
  #totalMs = 0;
  #doneMs = 0;
  #onProgress?: OnProgress;

  private constructor(readonly lab: Lab, readonly suite: Suite, readonly options: RunOptions) {
    this.results = {
      schemaVersion: RESULTS_VERSION,
      environment: describeEnvironment(lab),
      command: options.command ?? [],
      filters: suite.filters.map(({ id, family, summary, source, shape, ranked = true }) => (
        { id, family, summary, source, shape, ranked }
      )),
      quality: [],
      timing: [],
    };
  }

  /** Plans every case. An image that cannot be read fails here, before any long work. */
  static async plan(lab: Lab, suite: Suite, options: RunOptions = {}): Promise<Run> {
    const run = new Run(lab, suite, options);
    const inputs: { source: ImageSource; size: Size }[] = [];
    for (const source of suite.images) {
      const { width, height } = await loadInput(suite, source, suite.sizes?.[0]);
      for (const size of suite.sizes ?? [{ width, height }]) inputs.push({ source, size });
    }
    // σ is outermost because shaders depend on it and not on the image: each compiles once.
    for (const sigma of suite.sigmas) {
      for (const { source, size } of inputs) run.#addQuality(source, size, sigma);
      for (const size of suite.sizes ?? [options.timedSize ?? TIMED_SIZE]) {
        run.#addTiming(size, sigma);
      }
    }
    return run;
  }

  /** Measures every case. One that cannot run is recorded with its reason, and the rest go on. */
  async measure(onProgress?: OnProgress): Promise<Results> {
    this.#onProgress = onProgress;
    while (this.#steps.length > 0) await this.#steps.shift()!();
    return this.results;
  }

  #advance(label: string, costMs: number): void {
    this.#doneMs += costMs;
    this.#onProgress?.(label, Math.min(1, this.#doneMs / this.#totalMs));
  }

  /** Lists a case for each filter, and gives the jobs of those that can run `frames` frames. */
  #jobs<Case extends AnyCase>(
    { size, sigma, frames, extraMs }: {
      size: Size;
      sigma: number;
      frames: number;
      extraMs: number;
    },
    list: (entry: AnyCase) => Case,
  ): Job<Case>[] {
    const { format, filters, shape, budgetMs } = this.suite;
    const { index, count } = this.options.shard ?? { index: 1, count: 1 };
    return filters.flatMap((filter, place) => {
      if ((place + this.suite.sigmas.indexOf(sigma)) % count !== index - 1) return [];
      const { id, family } = filter;
      const entry = list({ filter: id, family, ...size, sigma, format, ...UNREACHED });
      if (shape) entry.shape = shape.name;
      try {
        const { capabilities } = this.lab.gpu;
        const plan = filter.plan({
          ...size,
          sigma,
          format,
          capabilities,
          ...shapeFor(filter, shape),
        });
        if (!("image" in entry) && !needsCounting(plan)) {
          Object.assign(entry, { work: countWork(plan) });
        }
        const gpuMs = frames * this.lab.predictMs(plan);
        requireBudget(gpuMs, budgetMs);
        this.#totalMs += gpuMs + extraMs;
        return { entry, filter, plan, costMs: gpuMs + extraMs };
      } catch (error) {
        settle(entry, missOf(error));
        return [];
      }
    });
  }

  #addQuality(source: ImageSource, size: Size, sigma: number): void {
    const { lab, suite } = this;
    const extraMs = 30 + SCORING_MS_PER_PIXEL * size.width * size.height;
    const jobs = this.#jobs({ size, sigma, frames: 1, extraMs }, (common) => {
      const entry: QualityCase = { ...common, image: source.name };
      if (suite.truncate !== TRUNCATE) entry.truncate = suite.truncate;
      if (suite.linear) entry.linear = true;
      this.results.quality.push(entry);
      return entry;
    });
    if (jobs.length === 0) return;
    this.#steps.push(async () => {
      const image = await loadInput(suite, source, size);
      const view = viewFor(image);
      const references = new Map<Shape | undefined, Image>();
      const exact = (shape?: Shape): Image =>
        references.getOrInsertComputed(
          shape,
          () =>
            view(
              shape
                ? shapeReference(image, shape.kernel(sigma))
                : gaussianReference(image, sigma, suite.truncate),
            ),
        );
      let workspace: Workspace | undefined;
      for (const { entry, filter, plan, costMs } of jobs) {
        this.#advance(`${entry.filter} on ${source.name}, σ ${sigma}`, costMs);
        await lab.recover();
        try {
          if (workspace?.gpu !== lab.gpu) {
            workspace = await Workspace.open(lab.gpu, { image, format: suite.format });
          }
          const output = await renderFinite(
            await (this.options.prepare ?? prepare)(workspace, plan),
          );
          const seen = view(output);
          const own = !suite.shape && filter.shape && findShape(filter.shape);
          const extra = own ? { ownShapePsnr: difference(seen, exact(own)).psnr } : {};
          settle(entry, { status: "ok", ...score(seen, exact(suite.shape)), ...extra });
        } catch (error) {
          settle(entry, missOf(error));
        }
      }
      workspace?.[Symbol.dispose]();
    });
  }

  #addTiming(size: Size, sigma: number): void {
    const { lab, suite: { format, budgetMs }, options: { untimed } } = this;
    const cost = untimed
      ? { frames: 0, extraMs: 0 }
      : { frames: MIN_FRAMES, extraMs: PATIENCE_MS / 2 };
    const listed = this.#jobs({ size, sigma, ...cost }, (common) => {
      const entry: TimingCase = { ...common };
      this.results.timing.push(entry);
      return entry;
    });
    if (listed.length === 0) return;
    this.#steps.push(async () => {
      const frame = await timedFrame(size, format);
      const jobs: Job<TimingCase>[] = [];
      for (const job of listed) {
        try {
          if (needsCounting(job.plan)) {
            await lab.recover();
            using workspace = await Workspace.open(lab.gpu, frame);
            job.plan = await withCountedSamples(workspace, job.plan);
            job.entry.work = countWork(job.plan);
          }
          if (untimed) settle(job.entry, UNTIMED);
          else jobs.push(job);
        } catch (error) {
          settle(job.entry, missOf(error));
        }
      }
      const batches = jobs.map(() => 0);
      const onBatch = (index: number): void => {
        const share = batches[index]!++ < MIN_FRAMES ? jobs[index]!.costMs / MIN_FRAMES : 0;
        this.#advance(`timing at ${sizeName(size)}, σ ${sigma}`, share);
      };
      const plans = jobs.map(({ plan }) => plan);
      const outcomes = await timePlans(lab, frame, plans, { budgetMs, onBatch })
        .catch((error) => plans.map(() => missOf(error)));
      jobs.forEach(({ entry }, index) => settle(entry, outcomes[index]!));
    });
  }
}

function settle(entry: AnyCase, outcome: Pick<AnyCase, "status">): void {
  delete entry.reason;
  Object.assign(entry, outcome);
}
