import type { Filter } from "../../filters/filter.ts";
import { tapWork } from "../../gpu/counting/count.ts";
import { isTapPlan, type Plan } from "../../gpu/plan.ts";
import { withRounding } from "../../gpu/rounding/with_rounding.ts";
import { intermediateFormatsOf } from "../../gpu/with_formats.ts";
import { SQUARE_FRAMES } from "../artefacts/probes/fit_probes.ts";
import { HOST_MS_PER_PIXEL } from "../artefacts/probes/probe_runner.ts";
import type { BenchContext } from "../context.ts";
import { regionIn } from "../panel/region.ts";
import { labelsOf, type Settings } from "../results/case.ts";
import { NO_GPU_TIME, NOT_APPLICABLE, recordOutcome, requireBudget } from "../results/outcome.ts";
import type { ArtefactCase, QualityCase } from "../results/results.ts";
import { MIN_FRAMES, PATIENCE_MS } from "../timing/interleaved.ts";
import { artefactTask, inspectCases } from "./artefact_cases.ts";
import { Background } from "./background.ts";
import {
  type Batch,
  type Measuring,
  type OnProgress,
  type PlannedTask,
  recordError,
  type RunnerOptions,
  shareOutcomes,
  type Step,
  type Task,
} from "./batch.ts";
import { calibrateCovered, planAsShipped } from "./blur.ts";
import { requireCoverage, UndrawnError } from "./coverage.ts";
import { planDigest } from "./plan_digest.ts";
import { scoreCases } from "./quality_cases.ts";
import { canShare, isWorthSharing, orderedForSharing } from "./second_device/schedule.ts";
import { SecondDevice } from "./second_device/second_device.ts";
import { timeCases } from "./timing_cases.ts";

/** What the CPU spends on a quality case, and on a pixel of one, for the time-left estimate only. */
const SCORING_MS = { each: 30, perPixel: 2e-4 };
/** What an artefact case's strips and waits take, for the time-left estimate only. */
const STRIPS_MS = 300;
/** What a software adapter takes to compile a filter at one blur, for the time-left estimate only. */
const COMPILING_MS = 400;
/** What a case whose work cannot be counted is taken to need, for the time-left estimate only. */
const UNKNOWN_MS = 1000;

/** What a case needs, in terms that do not depend on the GPU's speed. */
interface Effort {
  frames: number;
  /** What the CPU adds to each frame. */
  hostMsPerFrame: number;
  /** What the case takes besides its frames. It does not count against the budget. */
  overheadMs: number;
}

/** Measures batches of cases. Every command that gives a figure goes through here. */
export class Runner {
  #queue: Step[] = [];
  /** The predicted cost of the cases that have been begun, on either device. */
  #doneMs = 0;
  /** Each filter and blur that has a planned case, whose shaders later cases find compiled. */
  readonly #compiled = new Set<string>();

  private constructor(readonly context: BenchContext, readonly options: RunnerOptions) {}

  /** Plans every case, and skips with its reason any that cannot run or would take too long. */
  static async plan(
    context: BenchContext,
    batches: readonly Batch[],
    options: RunnerOptions,
  ): Promise<Runner> {
    const runner = new Runner(context, options);
    for (const batch of batches) {
      const tasks: PlannedTask[] = [];
      for (const task of batch.tasks) {
        try {
          const planned = await runner.#planTask(batch, task);
          if (planned) tasks.push(planned);
        } catch (error) {
          if (error instanceof UndrawnError) throw error;
          recordError(task, error);
        }
      }
      shareOutcomes(batch.tasks);
      if (tasks.length > 0) runner.#queue.push({ batch, tasks });
    }
    return runner;
  }

  /**
   * Measures each batch in turn. A case that fails is recorded, and the rest go on. `first` is other
   * work for this thread, with no timing in it, during which a second device can get ahead.
   */
  async run(
    onProgress?: OnProgress,
    first?: (onProgress: OnProgress) => Promise<void>,
  ): Promise<void> {
    const { context } = this;
    const secondDevice = this.#startSecondDevice();
    using background = new Background(context.platform, secondDevice);
    const advance = this.#progressTo(onProgress);
    const measuring = { ...this.options, context, background, advance };

    if (secondDevice) this.#queue = orderedForSharing(this.#queue);
    const sharing = secondDevice && this.#shareWith(secondDevice);
    await first?.((label, _, entry) => advance(label, 0, entry));
    await this.#measureQueue(measuring);
    await sharing;
    // A second device that fails leaves its step in the queue.
    await this.#measureQueue(measuring);
    await background.scorers.idle();
  }

  async #measureQueue(measuring: Measuring): Promise<void> {
    while (this.#queue.length > 0) {
      // Shifted off, so that each batch's plans are let go as it ends.
      const { batch, tasks } = this.#queue.shift()!;
      if (batch.kind === "quality") {
        await scoreCases(measuring, batch, tasks as PlannedTask<QualityCase>[]);
      } else if (batch.kind === "timing") {
        await timeCases(measuring, batch, tasks);
        shareOutcomes(tasks);
      } else {
        await inspectCases(measuring, tasks);
      }
    }
  }

  /** A second device, if it would pay. A real GPU compiles quickly, and has no cores to spare for one. */
  #startSecondDevice(): SecondDevice | undefined {
    const { context: { platform, gpu, msPerAccess }, options: { budgetMs, ...options } } = this;
    const isPossible = platform.startSecondDevice && platform.threads > 1;
    const needsThisThread = options.prepare || options.shape || options.references;
    if (!isPossible || needsThisThread || !gpu.capabilities.software) return undefined;
    if (!isWorthSharing(this.#queue)) return undefined;
    return new SecondDevice(
      platform.startSecondDevice!(),
      { budgetMs, msPerAccess },
      ({ costMs }) => this.#doneMs += costMs,
    );
  }

  /** Hands the second device steps from the back of the queue, until it can take no more. */
  async #shareWith(secondDevice: SecondDevice): Promise<void> {
    while (this.#queue.some(canShare)) {
      const [step] = this.#queue.splice(this.#queue.findLastIndex(canShare), 1);
      const unreached = await secondDevice.measure(step!);
      if (unreached.length === 0) continue;
      this.#queue.push({ batch: step!.batch, tasks: unreached });
      break;
    }
    // Its memory is not needed for the rest of the run.
    secondDevice[Symbol.dispose]();
  }

  /** Turns the predicted cost of each step into the share of the whole queue that is done. */
  #progressTo(onProgress?: OnProgress): Measuring["advance"] {
    const tasks = this.#queue.flatMap(({ tasks }) => tasks);
    const totalMs = tasks.reduce((sumMs, { costMs }) => sumMs + costMs, 0);
    return (label, costMs, entry) => {
      this.#doneMs += costMs;
      onProgress?.(label, totalMs > 0 ? Math.min(1, this.#doneMs / totalMs) : 0, entry);
    };
  }

  /** A task with its plan and cost, or nothing if it is skipped. Throws if it cannot be afforded. */
  async #planTask(batch: Batch, task: Task): Promise<PlannedTask | void> {
    const { context, options } = this;
    const { entry, filter } = task;
    if (entry.varying && !filter.takes?.includes("blurMap")) {
      return recordOutcome(entry, NOT_APPLICABLE);
    }
    if (filter.region && batch.kind !== "artefacts") entry.region = regionIn(filter, entry);
    Object.assign(entry, await calibrateCovered(context.gpu, filter, entry));
    const shipped = planAsShipped(context.gpu, filter, entry, options.shape);
    if (filter.plugin) entry.exportable = isTapPlan(shipped) && !filter.parameter;
    else if (!options.withoutDigests) entry.planDigest = planDigest(shipped);
    if (batch.kind !== "artefacts") entry.intermediateFormats = intermediateFormatsOf(shipped);
    const plan = batch.kind === "timing" ? shipped : withRounding(shipped, entry.rounding);
    if (batch.kind === "timing") {
      if (plan.external) return recordOutcome(entry, NO_GPU_TIME);
      if (isTapPlan(plan)) Object.assign(entry, { work: tapWork(plan) });
    }
    if (task.leftOut) return recordOutcome(entry, task.leftOut);

    const frameMs = await context.predictMs(plan, entry.varying ? entry.sigma : undefined);
    const { frames, hostMsPerFrame, overheadMs } = this.#effortOf(batch, task, plan);
    const framesMs = frameMs ? frames * (frameMs + hostMsPerFrame) : frameMs;
    if (!task.isSingleFrame) requireBudget(framesMs, options.budgetMs);
    await requireCoverage(context.gpu, filter, shipped);
    const costMs = (framesMs ?? UNKNOWN_MS) + overheadMs + this.#compilingMs(task);
    return { ...task, plan, costMs };
  }

  #compilingMs({ entry }: Task): number {
    const key = [entry.filter, ...labelsOf(entry, "blur")].join();
    if (this.#compiled.has(key) || !this.context.gpu.capabilities.software) return 0;
    this.#compiled.add(key);
    return COMPILING_MS;
  }

  #effortOf(batch: Batch, task: Task, plan: Plan): Effort {
    const { width, height } = plan;
    if (batch.kind === "artefacts") {
      return {
        frames: batch.partial ? 0 : SQUARE_FRAMES,
        hostMsPerFrame: HOST_MS_PER_PIXEL * width * height,
        overheadMs: STRIPS_MS,
      };
    }
    if (batch.kind === "quality") {
      const overheadMs = SCORING_MS.each + SCORING_MS.perPixel * width * height;
      return { frames: 1, hostMsPerFrame: 0, overheadMs };
    }
    if (this.options.untimed) {
      // A frame is still run to count the work of shader passes.
      return { frames: isTapPlan(plan) ? 0 : 1, hostMsPerFrame: 0, overheadMs: 0 };
    }
    if (task.isSingleFrame) return { frames: 1, hostMsPerFrame: 0, overheadMs: 0 };
    return { frames: MIN_FRAMES, hostMsPerFrame: 0, overheadMs: PATIENCE_MS / 2 };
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
  const batch: Batch = { kind: "artefacts", tasks: [task], partial: true };
  const runner = await Runner.plan(context, [batch], { budgetMs, withoutDigests: true });
  await runner.run();
  const { entry } = task;
  // A plan that is refused may have so many passes that its digest would take seconds.
  if (entry.status === "ok" && !filter.plugin) {
    entry.planDigest = planDigest(planAsShipped(context.gpu, filter, entry));
  }
  return entry;
}
