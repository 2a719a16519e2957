/**
 * From a suite to the batches that measure it, in the order in which they run.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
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
import type { ReportPictures } from "../pictures/report_pictures.ts";
import { byNearness, type Settings, settingsOf } from "../results/case.ts";
import type { ArtefactCase, Results, TimingCase } from "../results/results.ts";
import { artefactTask, isRefused, isSlowToInspect } from "./artefact_cases.ts";
import {
  type ArtefactBatch,
  type Batch,
  type QualityBatch,
  type RunnerOptions,
  type Task,
  taskFor,
  type TimingBatch,
} from "./batch.ts";
import { SuiteLimits } from "./default_suite.ts";
import {
  blursOf,
  filtersInShard,
  frameOf,
  loadInput,
  type Shard,
  type Suite,
  underEachRounding,
} from "./suite.ts";
import { modeFor, type SceneSetup, sceneSetups } from "./suite_scenes.ts";

/** Which of a suite's cases are listed, and in what order. */
export interface BatchOptions extends Pick<RunnerOptions, "untimed"> {
  /** Measures only this part of the suite. */
  shard?: Shard;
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

/** Where the cases are listed, and what keeps their pictures. */
interface Outputs {
  results: Results;
  report: ReportPictures;
}

/** An image by name, at one size. */
type Input = Size & { image: string };
type CaseSettings = Settings<"frame" | "blur">;

/** Collects a suite's batches, and lists each of their cases in the results. */
export class SuiteBatches {
  readonly batches: Batch[] = [];
  readonly #limits: SuiteLimits;
  readonly #blurs: Settings<"blur">[];
  /** The suite's σ, the smallest first. */
  readonly #sigmas: Sigmas[];
  /** The suite's σ, from the nearest to the main one. */
  readonly #sigmasByNearness: Sigmas[];

  constructor(
    readonly context: BenchContext,
    readonly suite: Suite,
    readonly options: BatchOptions & Outputs,
  ) {
    this.#limits = new SuiteLimits(context.gpu, suite, options.untimed);
    this.#blurs = blursOf(suite, suite.sigmas);
    this.#sigmas = distinctSigmas(suite.sigmas.map(sigmasOf));
    this.#sigmasByNearness = this.#sigmas
      .toSorted((a, b) => byNearness(widestSigma(a), widestSigma(b)));
  }

  /** Adds quality, time and artefacts for each blur that is the same all over the image. */
  async addUniformBlurs(): Promise<void> {
    const { report, pictures, timesFirst } = this.options;
    const inputs = await this.#loadInputs();
    // The blur is outermost because shaders depend on it and not on the image: each compiles once.
    for (const [blurIndex, blur] of this.#blurs.entries()) {
      const filters = this.#filtersInShard(blurIndex);
      const quality = inputs.map((input) => this.#listQuality(filters, { ...input, ...blur }));
      if (pictures) report.keepImages(this.#mainImageFirst(quality));
      const timing = this.#timedSizes().map((size) =>
        this.#listTiming(filters, { ...size, ...blur }, quality)
      );
      if (timesFirst) this.batches.push(...timing, ...quality);
      else this.batches.push(...quality, ...timing);
      if (!this.#isInspected(blur)) continue;
      for (const rounded of underEachRounding(this.suite, blur)) {
        this.batches.push(await this.#listArtefacts(rounded));
      }
    }
  }

  /** Adds quality on each scene that has a blur map, and time and artefacts on those that get them. */
  addScenes(): void {
    const { scenes, sizes, varyingMode: asked } = this.suite;
    if (!scenes) return;
    const filters = this.#filtersInShard(this.#blurs.length);
    for (const scene of sceneSetups(scenes, sizes)) {
      // A batch has one reference, so plug-ins that declare another mode have batches of their own.
      const byMode = Map.groupBy(filters, (filter) => modeFor(filter, scene, asked));
      for (const [mode, rivals] of byMode) {
        for (const blur of blursOf(this.suite, scene.sigmas)) {
          const varying = { ...blur, varying: true } as const;
          this.#addScene(
            scene,
            rivals,
            mode === "spread" ? varying : { ...varying, varyingMode: mode },
          );
        }
      }
    }
  }

  #addScene(scene: SceneSetup, filters: Filter[], blur: Settings<"blur">): void {
    const { name, sizes, sigmas, isTimed, isInspected } = scene;
    const isScored = blur.sigma === sigmas.at(-1);
    for (const size of sizes) {
      const settings = { ...size, ...blur };
      const quality = isScored ? [this.#listQuality(filters, { ...settings, image: name })] : [];
      this.batches.push(...quality);
      if (!isTimed || this.options.qualityOnly) continue;
      if (quality[0] && this.options.pictures) this.options.report.keepScenes(quality[0]);
      this.batches.push(this.#listTiming(filters, { ...settings, scene: name }, quality));
    }
    if (isScored && isInspected && this.suite.artefacts && !this.suite.shape) {
      this.batches.push(this.#listSceneArtefacts(filters, { ...sizes[0]!, ...blur, scene: name }));
    }
  }

  #listSceneArtefacts(
    filters: Filter[],
    settings: CaseSettings & { scene: string },
  ): ArtefactBatch {
    const { results } = this.options;
    const takingMaps = filters.filter(({ takes }) => takes?.includes("blurMap"));
    const tasks = underEachRounding(this.suite, settings)
      .flatMap((fields) => takingMaps.map((filter): Task<ArtefactCase> => taskFor(filter, fields)))
      .map((task) => ({ ...task, leftOut: this.#limits.reasonNotOnScene(task, settings.scene) }));
    results.sceneArtefacts ??= [];
    results.sceneArtefacts.push(...tasks.map(({ entry }) => entry));
    return { kind: "artefacts", tasks, partial: true };
  }

  /** Each image at each size that it is scored at. Loading it shows that it can be read. */
  async #loadInputs(): Promise<Input[]> {
    const { suite } = this;
    const inputs: Input[] = [];
    for (const source of suite.images) {
      const { width, height } = await loadInput(suite, source, suite.sizes?.[0]);
      for (const size of suite.sizes ?? [{ width, height }]) {
        inputs.push({ ...size, image: source.name });
      }
    }
    return inputs;
  }

  #filtersInShard(blurIndex: number): Filter[] {
    return filtersInShard(this.suite, blurIndex, this.options.shard);
  }

  #timedSizes(): Size[] {
    const { qualityOnly, timedSize, timesFirst } = this.options;
    if (qualityOnly) return [];
    if (this.suite.sizes) return this.suite.sizes;
    if (timedSize) return [timedSize];
    if (timesFirst && this.context.gpu.capabilities.software) return [DEFAULTS.softwareSize];
    return [this.#limits.timedSize ?? DEFAULTS.size];
  }

  /** The main image is the first, unless the default suite scores some filters on another alone. */
  #mainImageFirst(batches: QualityBatch[]): QualityBatch[] {
    if (!this.#limits.timedSize) return batches;
    const isCommon = ({ tasks }: QualityBatch): boolean =>
      tasks[0]?.entry.image === DEFAULTS.commonImage.name;
    return [...batches.filter(isCommon), ...batches.filter((batch) => !isCommon(batch))];
  }

  /** Artefacts are measured for the Gaussian only, at the suite's σ that is nearest the main one. */
  #isInspected(blur: Settings<"blur">): boolean {
    if (!this.suite.artefacts || this.suite.shape) return false;
    return sigmaName(blur) === sigmaName(this.#sigmasByNearness[0]!);
  }

  #listQuality(filters: Filter[], settings: CaseSettings & Input): QualityBatch {
    const { suite, options: { results } } = this;
    const tasks = underEachRounding(suite, { ...settings, ...settingsOf(suite, "scoring") })
      .flatMap((fields) => filters.map((filter) => taskFor(filter, fields)))
      .map((task) => ({
        ...task,
        leftOut: this.#limits.reasonNotScored(task),
        ownShape: this.#limits.ownShapeOf(task),
      }));
    const entries = tasks.map(({ entry }) => entry);
    if (settings.varying) {
      results.sceneQuality ??= [];
      results.sceneQuality.push(...entries);
    } else {
      results.quality.push(...entries);
    }
    return { kind: "quality", tasks, load: () => frameOf(suite, settings) };
  }

  /**
   * A case that is too slow to sample takes its time from its one frame in `quality`. Rounding changes
   * no time, so a case is timed once and listed under each. A gate judges it once, under none.
   */
  #listTiming(
    filters: Filter[],
    settings: CaseSettings & { scene?: string },
    quality: QualityBatch[],
  ): TimingBatch {
    const { suite, options: { results, untimed } } = this;
    const [timed, ...others] = untimed ? [settings] : underEachRounding(suite, settings);
    const tasks = filters.map((filter): Task<TimingCase> => ({
      ...taskFor(filter, timed!),
      otherRoundings: others.map((fields) => taskFor(filter, fields).entry),
    }));
    const qualityTasks = quality.flatMap((batch) => batch.tasks);
    for (const task of tasks) this.#limits.shareFrame(task, qualityTasks);
    const entries = tasks.flatMap(({ entry, otherRoundings = [] }) => [entry, ...otherRoundings]);
    if (settings.varying) {
      results.sceneTiming ??= [];
      results.sceneTiming.push(...entries);
    } else {
      results.timing.push(...entries);
    }
    return {
      kind: "timing",
      tasks,
      patienceMs: this.#limits.patienceMs,
      load: () => frameOf(suite, settings),
    };
  }

  async #listArtefacts(blur: Settings<"blur">): Promise<ArtefactBatch> {
    const { results } = this.options;
    const tasks: Task<ArtefactCase>[] = [];
    for (const filter of this.#filtersInShard(0)) {
      // A copy has no artefacts, and an effect with no target has some.
      if (filter.ranked === false && !filter.target) continue;
      const task = await this.#artefactTaskFor(filter, blur);
      tasks.push({ ...task, leftOut: this.#limits.reasonNotInspected(task) });
    }
    results.artefacts ??= [];
    results.artefacts.push(...tasks.map(({ entry }) => entry));
    return { kind: "artefacts", tasks };
  }

  /**
   * A filter of one fixed σ is inspected at that σ, a plug-in at the nearest that it reaches, and a
   * slow filter at the suite's smallest.
   */
  async #artefactTaskFor(filter: Filter, blur: Settings<"blur">): Promise<Task<ArtefactCase>> {
    const taskAt = ({ sigma, sigmaY }: Sigmas): Task<ArtefactCase> =>
      artefactTask(filter, { ...blur, sigma, sigmaY });
    if (filter.sigma !== undefined) return taskAt({ sigma: filter.sigma, sigmaY: filter.sigmaY });
    const reached = filter.plugin && await this.#firstAccepted(this.#sigmasByNearness.map(taskAt));
    const task = reached ?? taskAt(blur);
    return await isSlowToInspect(this.context, task) ? taskAt(this.#sigmas[0]!) : task;
  }

  async #firstAccepted(tasks: Task<ArtefactCase>[]): Promise<Task<ArtefactCase> | undefined> {
    for (const task of tasks) {
      if (!await isRefused(this.context, task)) return task;
    }
    return undefined;
  }
}
