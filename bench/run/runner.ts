import type { Filter } from "../../filters/filter.ts";
import { tapWork } from "../../gpu/counting/count.ts";
import { forgetIdlePipelines } from "../../gpu/pipelines.ts";
import { isTapPlan, type Plan } from "../../gpu/plan.ts";
import { SQUARE_FRAMES } from "../artefacts/probes/fit_probes.ts";
import { HOST_MS_PER_PIXEL } from "../artefacts/probes/probe_runner.ts";
import { calibrate } from "../calibration/calibrate.ts";
import type { BenchContext } from "../context.ts";
import { Scorers } from "../metrics/scorers.ts";
import { labelsOf, type Settings } from "../results/case.ts";
import {
  NO_GPU_TIME,
  NOT_APPLICABLE,
  recordOutcome,
  requireBudget,
  unmeasuredBy,
} from "../results/outcome.ts";
import type { ArtefactCase, QualityCase } from "../results/results.ts";
import { MIN_FRAMES, PATIENCE_MS } from "../timing/interleaved.ts";
import { artefactTask, inspectCases } from "./artefact_cases.ts";
import type { Batch, Measuring, OnProgress, PlannedTask, RunnerOptions, Task } from "./batch.ts";
import { planCase } from "./blur.ts";
import { scoreCases } from "./quality_cases.ts";
import { timeCases } from "./timing_cases.ts";

/** What the CPU spends on a quality case, and on a pixel of one, for the time-left estimate only. */
const SCORING_MS = { each: 30, perPixel: 2e-4 };
/** What an artefact case's strips and waits take, likewise. */
const STRIPS_MS = 300;
/** What a case whose work cannot be counted is taken to need, likewise. */
const UNKNOWN_MS = 1000;

/** Measures batches of cases. Every command that gives a figure goes through here. */
export class Runner {
  readonly #queue: { batch: Batch; jobs: PlannedTask[] }[] = [];

  private constructor(readonly context: BenchContext, readonly options: RunnerOptions) {}

  /** Plans every case, and skips with its reason any that cannot run or would take too long. */
  static async plan(
    context: BenchContext,
    batches: readonly Batch[],
    options: RunnerOptions,
  ): Promise<Runner> {
    const runner = new Runner(context, options);
    for (const batch of batches) {
      const jobs: PlannedTask[] = [];
      for (const task of batch.tasks) {
        const job = await runner.#jobFor(batch, task);
        if (job) jobs.push(job);
      }
      if (jobs.length > 0) runner.#queue.push({ batch, jobs });
    }
    return runner;
  }

  /** Measures each batch in turn. A case that fails is recorded, and the rest go on. */
  async run(onProgress?: OnProgress): Promise<void> {
    const { context } = this;
    const totalMs = this.#queue.flatMap(({ jobs }) => jobs).reduce((ms, job) => ms + job.costMs, 0);
    let doneMs = 0;
    let blur = "";
    const advance: Measuring["advance"] = (label, costMs, entry) =>
      onProgress?.(label, Math.min(1, (doneMs += costMs) / totalMs), entry);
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
        await scoreCases(measuring, batch, jobs as PlannedTask<QualityCase>[]);
      } else if (batch.kind === "timing") await timeCases(measuring, batch, jobs);
      else await inspectCases(measuring, jobs);
    }
    await scorers.idle();
  }

  async #jobFor(batch: Batch, task: Task): Promise<PlannedTask | void> {
    const { entry, filter } = task;
    if (entry.varying && !filter.takes?.includes("blurMap")) {
      return recordOutcome(entry, NOT_APPLICABLE);
    }
    try {
      Object.assign(entry, await calibrate(this.context.gpu, filter, entry));
      const plan = planCase(this.context.gpu, filter, entry, this.options.shape);
      if (batch.kind === "timing" && plan.external) return recordOutcome(entry, NO_GPU_TIME);
      if (batch.kind === "timing" && isTapPlan(plan)) Object.assign(entry, { work: tapWork(plan) });
      if (task.leftOut) return recordOutcome(entry, task.leftOut);
      const frameMs = await this.context.predictMs(plan, entry.varying && entry.sigma);
      const [frames, extraMs] = this.#costOf(batch, plan);
      const hostMs = batch.kind === "artefacts" ? HOST_MS_PER_PIXEL * plan.width * plan.height : 0;
      const gpuMs = frameMs && frames * (frameMs + hostMs);
      // The default suite has a limit of its own for these, which is the same on every machine.
      if (!task.timing) requireBudget(gpuMs, this.options.budgetMs);
      return { ...task, plan, costMs: (gpuMs ?? UNKNOWN_MS) + extraMs };
    } catch (error) {
      for (const unmeasured of [entry, task.timing ?? entry]) {
        recordOutcome(unmeasured, unmeasuredBy(error));
      }
    }
  }

  #costOf(batch: Batch, plan: Plan): [frames: number, extraMs: number] {
    if (batch.kind === "artefacts") return [batch.partial ? 0 : SQUARE_FRAMES, STRIPS_MS];
    if (batch.kind === "quality") {
      return [1, SCORING_MS.each + SCORING_MS.perPixel * plan.width * plan.height];
    }
    // Untimed, a frame is still run to count the work of its shaders.
    return this.options.untimed ? [isTapPlan(plan) ? 0 : 1, 0] : [MIN_FRAMES, PATIENCE_MS / 2];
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
  await (await Runner.plan(context, [{ kind: "artefacts", tasks: [task], partial: true }], {
    budgetMs,
  })).run();
  return task.entry;
}
