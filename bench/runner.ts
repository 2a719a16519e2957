import type { ImageSource } from "../fixtures/sources.ts";
import { forgetIdlePipelines } from "../gpu/pipelines.ts";
import type { Size } from "../image/image.ts";
import { Album } from "./album.ts";
import { addArtefactCases } from "./artefact_cases.ts";
import { describeEnvironment } from "./environment.ts";
import type { Lab } from "./lab.ts";
import { byNearness } from "./main_sigma.ts";
import { addQualityCases } from "./quality_cases.ts";
import { type Results, RESULTS_VERSION } from "./results.ts";
import { type OnProgress, type RunOptions, Schedule } from "./schedule.ts";
import { loadInput, SCENE_SIZE, sceneFrame, type Suite, TIMED_SIZE } from "./suite.ts";
import { addTimingCases } from "./timing_cases.ts";

/** A suite, laid out as cases and ready to measure. */
export class Run {
  /** Whole at every moment: a case is listed as skipped until it has been measured. */
  readonly results: Results;
  /** What a report shows of the outputs, if the options ask for pictures. */
  readonly album?: Album;
  readonly #schedule: Schedule;

  private constructor(lab: Lab, suite: Suite, options: RunOptions) {
    this.#schedule = new Schedule(lab, suite, options);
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
    if (options.pictures) this.album = new Album(lab, suite, this.results.environment.date);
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
    const [main] = suite.sigmas.toSorted(byNearness);
    for (const sigma of suite.sigmas) {
      run.#addUniform(inputs, sigma);
      if (sigma === main && suite.artefacts && !suite.shape) {
        addArtefactCases(run.#schedule, sigma, run.results.artefacts = []);
      }
    }
    for (const size of suite.sizes ?? [SCENE_SIZE]) run.#addScenes(size);
    return run;
  }

  /** Measures every case. One that cannot run is recorded with its reason, and the rest go on. */
  async measure(onProgress?: OnProgress): Promise<Results> {
    await this.#schedule.run(onProgress);
    return this.results;
  }

  #addUniform(inputs: { source: ImageSource; size: Size }[], sigma: number): void {
    const { lab, suite, options } = this.#schedule;
    this.#schedule.addChore(() => forgetIdlePipelines(lab.gpu));
    for (const { source, size } of inputs) {
      addQualityCases(this.#schedule, {
        name: source.name,
        setting: { ...size, sigma },
        load: async () => ({ image: await loadInput(suite, source, size), format: suite.format }),
        onScored: source === inputs[0]!.source && size === inputs[0]!.size
          ? this.album?.keepImage
          : undefined,
      }, this.results.quality);
    }
    for (const size of suite.sizes ?? [options.timedSize ?? TIMED_SIZE]) {
      addTimingCases(this.#schedule, { ...size, sigma }, this.results.timing);
    }
  }

  /** Time is taken once, on the first scene. */
  #addScenes(size: Size): void {
    const { suite } = this.#schedule;
    const { names = [], sigma = 0 } = suite.scenes ?? {};
    for (const [index, scene] of names.entries()) {
      const setting = { ...size, sigma, varying: true } as const;
      addQualityCases(this.#schedule, {
        name: scene,
        setting,
        load: () => sceneFrame(suite, scene, setting),
        onScored: index === 0 ? this.album?.keepScene : undefined,
      }, this.results.sceneQuality ??= []);
      if (index > 0) continue;
      addTimingCases(this.#schedule, { ...setting, scene }, this.results.sceneTiming ??= []);
    }
  }
}
