import type { Filter } from "../../filters/filter.ts";
import { needsCounting } from "../../gpu/count_samples.ts";
import { forgetIdlePipelines } from "../../gpu/pipelines.ts";
import type { Plan } from "../../gpu/plan.ts";
import { countWork } from "../../gpu/work.ts";
import { SQUARE_FRAMES } from "../artefacts/probes/fit_probes.ts";
import { HOST_MS_PER_PIXEL } from "../artefacts/probes/probe_runner.ts";
import type { BenchContext } from "../context.ts";
import { Scorers } from "../metrics/scorers.ts";
import { labelsOf, type Settings } from "../results/case.ts";
import {
  LEFT_OUT,
  NOT_APPLICABLE,
  requireBudget,
  settle,
  unmeasuredBy,
} from "../results/outcome.ts";
import type { ArtefactCase, QualityCase } from "../results/results.ts";
import { MIN_FRAMES, PATIENCE_MS } from "../timing/interleaved.ts";
import { artefactTask, inspectCases } from "./artefact_cases.ts";
import type { Batch, Job, OnProgress, RunnerOptions, Task } from "./batch.ts";
import { planCase } from "./blur.ts";
import { scoreCases } from "./quality_cases.ts";
import { timeCases } from "./timing_cases.ts";

/** What the CPU spends on a quality case, and on a pixel of one, for the time-left estimate only. */
const SCORING_MS = { each: 30, perPixel: 2e-4 };
/** What an artefact case's strips and waits take, likewise. */
const STRIPS_MS = 300;

/** Measures batches of cases. Every command that gives a figure goes through here. */
export class Runner {
  readonly #queue: { batch: Batch; jobs: Job[] }[];

  /** Plans every case, and skips with its reason any that cannot run or would take too long. */
  constructor(
    readonly context: BenchContext,
    batches: readonly Batch[],
    readonly options: RunnerOptions,
  ) {
    this.#queue = batches.map((batch) => (
      { batch, jobs: batch.tasks.flatMap((task) => this.#jobFor(batch, task) ?? []) }
    )).filter(({ jobs }) => jobs.length > 0);
  }

  /** Measures each batch in turn. A case that fails is recorded, and the rest go on. */
  async run(onProgress?: OnProgress): Promise<void> {
    const { context } = this;
    const totalMs = this.#queue.flatMap(({ jobs }) => jobs).reduce((ms, job) => ms + job.costMs, 0);
    let [doneMs, blur] = [0, ""];
    const advance = (label: string, costMs: number): void =>
      onProgress?.(label, Math.min(1, (doneMs += costMs) / totalMs));
    using scorers = new Scorers(context.platform);
    const measuring = { ...this.options, context, scorers, advance };

    // Shifted off, so that each batch's plans are let go as it ends.
    for (let next; (next = this.#queue.shift());) {
      const { batch, jobs } = next;
      if (batch.kind === "quality") {
        // Shaders depend on the blur and not on the image, so a new blur has no use for the old ones.
        const before = blur;
        blur = labelsOf(jobs[0]!.entry, "blur").join();
        if (blur !== before) forgetIdlePipelines(context.gpu);
        await scoreCases(measuring, batch, jobs as Job<QualityCase>[]);
      } else if (batch.kind === "timing") await timeCases(measuring, batch, jobs);
      else await inspectCases(measuring, jobs);
    }
    await scorers.idle();
  }

  #jobFor(batch: Batch, task: Task): Job | void {
    const { entry, filter } = task;
    if (entry.varying && !filter.takes?.includes("blurMap")) return settle(entry, NOT_APPLICABLE);
    try {
      const plan = planCase(this.context.gpu, filter, entry, this.options.shape);
      if (batch.kind === "timing" && !needsCounting(plan)) {
        Object.assign(entry, { work: countWork(plan) });
      }
      if (task.leftOut) return settle(entry, LEFT_OUT);
      const [budgetedMs, extraMs] = this.#costOf(batch, plan);
      requireBudget(budgetedMs, this.options.budgetMs);
      return { ...task, plan, costMs: budgetedMs + extraMs };
    } catch (error) {
      settle(entry, unmeasuredBy(error));
    }
  }

  #costOf(batch: Batch, plan: Plan): [budgetedMs: number, extraMs: number] {
    const [frameMs, pixels] = [this.context.predictMs(plan), plan.width * plan.height];
    if (batch.kind === "quality") return [frameMs, SCORING_MS.each + SCORING_MS.perPixel * pixels];
    if (batch.kind === "timing") {
      return this.options.untimed ? [0, 0] : [MIN_FRAMES * frameMs, PATIENCE_MS / 2];
    }
    return [batch.partial ? 0 : SQUARE_FRAMES * (frameMs + HOST_MS_PER_PIXEL * pixels), STRIPS_MS];
  }
}

/** One filter's artefacts at one blur, less any that are over the budget. */
export async function inspectFilter(
  context: BenchContext,
  filter: Filter,
  blur: Settings<"blur">,
  budgetMs: number,
): Promise<ArtefactCase> {
  const task = artefactTask(filter, blur);
  await new Runner(context, [{ kind: "artefacts", tasks: [task], partial: true }], { budgetMs })
    .run();
  return task.entry;
}
