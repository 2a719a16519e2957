import type { Filter } from "../../filters/filter.ts";
import { FULL_HD } from "../../fixtures/scenes.ts";
import type { Size } from "../../image/image.ts";
import {
  distinctSigmas,
  sigmaName,
  type Sigmas,
  sigmasOf,
  widestSigma,
} from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import type { BenchContext } from "../context.ts";
import { ReportPictures } from "../pictures/report_pictures.ts";
import { byNearness, type Settings, settingsOf } from "../results/case.ts";
import type { Pictures } from "../results/pictures.ts";
import {
  type ArtefactCase,
  type Results,
  RESULTS_VERSION,
  type TimingCase,
} from "../results/results.ts";
import { artefactTask, isSlowToInspect } from "./artefact_cases.ts";
import {
  type Batch,
  type OnProgress,
  type QualityBatch,
  type RunnerOptions,
  type Task,
  taskFor,
} from "./batch.ts";
import { SuiteLimits } from "./default_suite.ts";
import { Runner } from "./runner.ts";
import { blursOf, frameOf, loadInput, runSettingsOf, type Suite } from "./suite.ts";

/** How to run a suite, as against what is in it. */
export interface RunOptions extends Omit<RunnerOptions, "budgetMs" | "shape"> {
  /** The arguments that reproduce the run. */
  command?: string[];
  /** Measures only part `index` of `count`, from 1. Parts are split by blur and filter. */
  shard?: { index: number; count: number };
  /** Where to time, or count work, when the suite has no sizes. */
  timedSize?: Size;
  /** Lists no timing cases. */
  qualityOnly?: boolean;
  /**
   * For a page: times each blur before it is scored, so that a chart can fill in filter by filter, and
   * on a software adapter at a small size.
   */
  timesFirst?: boolean;
  /** Keeps pictures for the report. */
  pictures?: boolean;
}

/** A suite, laid out as cases and ready to measure. */
export interface Run {
  /** Whole at every moment: a case is listed as skipped until it has been measured. */
  results: Results;
  /** What a report shows of the outputs, if the options ask for it. */
  pictures: Pictures;
  measure(onProgress?: OnProgress): Promise<Results>;
}

/** Lists and plans every case. An image that cannot be read fails here, before any long work. */
export async function planRun(
  context: BenchContext,
  suite: Suite,
  options: RunOptions = {},
): Promise<Run> {
  const results: Results = {
    schemaVersion: RESULTS_VERSION,
    environment: context.describe(),
    command: options.command ?? [],
    settings: runSettingsOf(suite),
    filters: suite.filters.map(({ id, family, summary, source, shape, ranked = true }) => (
      { id, family, summary, source, shape, ranked }
    )),
    quality: [],
    timing: [],
  };
  const report = new ReportPictures(context, suite, results.environment.date);
  const limits = new SuiteLimits(context.gpu, suite, options.untimed);
  const { index, count } = options.shard ?? { index: 1, count: 1 };
  const filtersAt = (turn: number): Filter[] =>
    suite.filters.filter((_, place) => (place + turn) % count === index - 1);
  const isSmall = context.gpu.capabilities.software && options.timesFirst;
  const usualSize = isSmall ? DEFAULTS.softwareSize : limits.timedSize ?? DEFAULTS.size;
  const batches: Batch[] = [];
  const sigmas = distinctSigmas(suite.sigmas.map(sigmasOf));

  type Fields = Settings<"frame" | "blur">;
  function score(turn: number, fields: Fields & { image: string }): QualityBatch {
    const tasks = filtersAt(turn)
      .map((filter) => taskFor(filter, { ...fields, ...settingsOf(suite, "scoring") }))
      .map((task) => ({
        ...task,
        leftOut: limits.reasonNotScored(task),
        ownShape: limits.ownShapeOf(task),
      }));
    (fields.varying ? results.sceneQuality ??= [] : results.quality).push(
      ...tasks.map(({ entry }) => entry),
    );
    const batch: QualityBatch = { kind: "quality", tasks, load: () => frameOf(suite, fields) };
    batches.push(batch);
    return batch;
  }
  function time(
    turn: number,
    fields: Fields & { scene?: string },
    scored: QualityBatch[] = [],
  ): void {
    const tasks: Task<TimingCase>[] = filtersAt(turn).map((filter) => taskFor(filter, fields));
    const frames = scored.flatMap((batch) => batch.tasks);
    for (const task of tasks) limits.shareFrame(task, frames);
    (fields.varying ? results.sceneTiming ??= [] : results.timing).push(
      ...tasks.map(({ entry }) => entry),
    );
    batches.push({
      kind: "timing",
      tasks,
      patienceMs: limits.patienceMs,
      load: () => frameOf(suite, fields),
    });
  }
  async function inspect(blur: Settings<"blur">): Promise<void> {
    const tasks: Task<ArtefactCase>[] = [];
    for (const filter of filtersAt(0).filter(({ ranked }) => ranked !== false)) {
      const at = ({ sigma, sigmaY }: Sigmas): Task<ArtefactCase> =>
        artefactTask(filter, { ...blur, sigma, sigmaY });
      const usual = at(filter.sigma === undefined ? blur : filter as Sigmas);
      const slow = filter.sigma === undefined && await isSlowToInspect(context, usual);
      const task = slow ? at(sigmas[0]!) : usual;
      tasks.push({ ...task, leftOut: limits.reasonNotInspected(task) });
    }
    (results.artefacts ??= []).push(...tasks.map(({ entry }) => entry));
    batches.push({ kind: "artefacts", tasks });
  }

  const inputs: (Size & { image: string })[] = [];
  for (const source of suite.images) {
    const { width, height } = await loadInput(suite, source, suite.sizes?.[0]);
    for (const size of suite.sizes ?? [{ width, height }]) {
      inputs.push({ ...size, image: source.name });
    }
  }
  // The blur is outermost because shaders depend on it and not on the image: each compiles once.
  const blurs = blursOf(suite, suite.sigmas);
  const [main] = sigmas.toSorted((a, b) => byNearness(widestSigma(a), widestSigma(b)));
  for (const [turn, blur] of blurs.entries()) {
    const start = batches.length;
    const scored = inputs.map((input) => score(turn, { ...input, ...blur }));
    // The pictures are of the first image that the most filters get.
    const measured = ({ tasks }: QualityBatch): number =>
      tasks.filter(({ leftOut }) => !leftOut).length;
    const [first] = scored.toSorted((a, b) => measured(b) - measured(a));
    const isPictured = options.pictures && blur.border === suite.borders?.[0];
    if (isPictured && first) report.keepImages(first);
    const timedSizes = suite.sizes ?? [options.timedSize ?? usualSize];
    for (const size of options.qualityOnly ? [] : timedSizes) {
      time(turn, { ...size, ...blur }, scored);
    }
    if (options.timesFirst) batches.splice(start, 0, ...batches.splice(start + inputs.length));
    if (sigmaName(blur) === sigmaName(main!) && suite.artefacts && !suite.shape) {
      await inspect(blur);
    }
  }
  const { names = [], sigma = 0 } = suite.scenes ?? {};
  const scenes = names.filter((name) => name !== FULL_HD.name);
  for (const size of suite.sizes ?? [DEFAULTS.scene.size]) {
    for (const blur of blursOf(suite, [sigma])) {
      const fields = { ...size, ...blur, varying: true } as const;
      for (const image of scenes) {
        const batch = score(blurs.length, { ...fields, image });
        if (image !== scenes[0]) continue;
        if (options.pictures && blur.border === suite.borders?.[0]) report.keepScenes(batch);
        time(blurs.length, { ...fields, scene: image }, [batch]);
      }
    }
  }

  for (const blur of names.includes(FULL_HD.name) ? blursOf(suite, FULL_HD.sigmas) : []) {
    const fields = { ...FULL_HD.size, ...blur, varying: true } as const;
    if (blur.sigma === FULL_HD.sigmas.at(-1)) {
      score(blurs.length, { ...fields, image: FULL_HD.name });
    }
    time(blurs.length, { ...fields, scene: FULL_HD.name });
  }

  const runner = await Runner.plan(context, batches, {
    ...options,
    budgetMs: suite.budgetMs,
    shape: suite.shape,
  });
  const measure = (onProgress?: OnProgress) => runner.run(onProgress).then(() => results);
  return { results, pictures: report.pictures, measure };
}
