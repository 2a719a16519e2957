/**
 * Gets cases ready for `deno bench`: scored by the runner, compiled and warm.
 *
 * @module
 */
import type { BenchContext } from "../bench/context.ts";
import { type Settings, settingsOf } from "../bench/results/case.ts";
import { NO_GPU_TIME, type Unmeasured, unmeasuredBy } from "../bench/results/outcome.ts";
import { reachedPsnr } from "../bench/results/quality_measures.ts";
import type { QualityCase } from "../bench/results/results.ts";
import { type QualityBatch, taskFor } from "../bench/run/batch.ts";
import { calibrateCovered, planAsShipped, renderFinite } from "../bench/run/blur.ts";
import { requireCoverage } from "../bench/run/coverage.ts";
import { Runner } from "../bench/run/runner.ts";
import { frameOf, type Suite, timedFrame, underEachRounding } from "../bench/run/suite.ts";
import type { Filter } from "../filters/filter.ts";
import { requireWholeLoops } from "../gpu/counting/count.ts";
import { prepare } from "../gpu/executor.ts";
import type { Plan } from "../gpu/plan.ts";
import type { Program } from "../gpu/program.ts";
import { Workspace } from "../gpu/workspace.ts";
import { type Size, sizeName } from "../image/image.ts";
import { UnsupportedError } from "../support/errors.ts";

/** The fewest times that Deno runs a case, whatever it costs. */
const MIN_DENO_RUNS = 15;

/** One blur at one size, whose filters are timed against one another. */
export type GroupSettings = Settings<"blur"> & Size;

/** A case that can be timed. An effect with no target has no PSNR. */
export interface Ready {
  status: "ok";
  program: Program;
  psnr?: number;
}

/** Prepares a suite's cases on one device. Their programs last as long as it does. */
export class BenchCases {
  readonly #workspaces = new Map<string, Workspace>();

  /** `unlimited` is timed whatever the budget. */
  constructor(
    readonly context: BenchContext,
    readonly suite: Suite,
    readonly unlimited?: Filter,
  ) {}

  /** Each filter's case in one group, or why it has none, in the filters' order. */
  async prepare(
    filters: readonly Filter[],
    settings: GroupSettings,
  ): Promise<Map<Filter, Ready | Unmeasured>> {
    const outcomes = new Map<Filter, Ready | Unmeasured>();
    const ready = new Map<Filter, Ready>();
    for (const filter of filters) {
      const outcome = await this.#compile(filter, settings).catch(unmeasuredBy);
      outcomes.set(filter, outcome);
      if (outcome.status === "ok") ready.set(filter, outcome);
    }
    const scored = await this.#score([...ready.keys()], settings);
    for (const [filter, compiled] of ready) {
      const entries = scored.filter((entry) => entry.filter === filter.id);
      outcomes.set(filter, withScore(compiled, filter, entries));
    }
    return outcomes;
  }

  /** The frame that `blurbench run` would time, checked and run once. Deno ignores `warmup`. */
  async #compile(filter: Filter, settings: GroupSettings): Promise<Ready | Unmeasured> {
    const { gpu } = this.context;
    const { entry } = taskFor(filter, settings);
    Object.assign(entry, await calibrateCovered(gpu, filter, entry));
    const plan = planAsShipped(gpu, filter, entry, this.suite.shape);
    if (plan.external) return NO_GPU_TIME;
    if (filter !== this.unlimited) await this.#requireBudget(plan);
    await requireCoverage(gpu, filter, plan);
    const workspace = await this.#workspaceAt(settings);
    await requireWholeLoops(workspace, plan);
    const program = await prepare(workspace, plan);
    await renderFinite(program);
    return { status: "ok", program };
  }

  /** A plan whose cost is unknown is tried. */
  async #requireBudget(plan: Plan): Promise<void> {
    const neededMs = MIN_DENO_RUNS * (await this.context.predictMs(plan) ?? 0);
    if (neededMs <= this.suite.budgetMs) return;
    const seconds = Number((neededMs / 1000).toPrecision(2));
    throw new UnsupportedError(
      `too slow here: predicted to need about ${seconds} s, over the budget of ` +
        `${this.suite.budgetMs / 1000} s. Raise \`budget\`, or use a smaller \`size\``,
    );
  }

  async #workspaceAt({ width, height, format }: GroupSettings): Promise<Workspace> {
    const size = { width, height };
    const workspace = this.#workspaces.get(sizeName(size)) ??
      await Workspace.open(this.context.gpu, await timedFrame(size, format));
    this.#workspaces.set(sizeName(size), workspace);
    return workspace;
  }

  /** The quality cases that `blurbench run` gives these filters, on each image and rounding. */
  async #score(filters: readonly Filter[], group: GroupSettings): Promise<QualityCase[]> {
    const { context, suite } = this;
    if (filters.length === 0) return [];
    const batches: QualityBatch[] = [];
    for (const source of suite.images) {
      const { width, height } = suite.sizes ? group : await source.load();
      const settings = {
        ...group,
        ...settingsOf(suite, "scoring"),
        width,
        height,
        image: source.name,
      };
      const tasks = underEachRounding(suite, settings)
        .flatMap((fields) => filters.map((filter) => taskFor(filter, fields)));
      const load = (): ReturnType<typeof frameOf> => frameOf(suite, settings);
      batches.push({ kind: "quality", tasks, load, withoutSsim: true });
    }
    const runner = await Runner.plan(context, batches, { budgetMs: Infinity, shape: suite.shape });
    await runner.run();
    return batches.flatMap(({ tasks }) => tasks.map(({ entry }) => entry));
  }
}

/** A case with its worst PSNR, or why one of its scores is missing. */
function withScore(ready: Ready, filter: Filter, entries: QualityCase[]): Ready | Unmeasured {
  const failed = entries.find(({ status }) => status === "failed");
  if (!failed && filter.target === "none") return ready;
  const unscored = failed ?? entries.find(({ status }) => status !== "ok");
  if (unscored) return unscored as Unmeasured;
  return { ...ready, psnr: Math.min(...entries.map((entry) => reachedPsnr(entry)!)) };
}
