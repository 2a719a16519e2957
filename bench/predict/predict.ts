/**
 * Predicts a suite's times on other GPUs. Each case's work is counted once, and every profile then
 * puts its own rates on it. Nothing here depends on how fast this machine is.
 *
 * @module
 */
import type { Plan } from "../../gpu/plan.ts";
import type { PassWork } from "../../gpu/work.ts";
import type { Frame } from "../../gpu/workspace.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { sigmaName } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { isEqual } from "../../support/json.ts";
import type { BenchContext } from "../context.ts";
import { caseKey, type Settings, settingsOf } from "../results/case.ts";
import { NO_GPU_TIME, type Unmeasured, unmeasuredBy } from "../results/outcome.ts";
import type { Prediction, Results, TimingCase } from "../results/results.ts";
import { type OnProgress, type Task, taskFor } from "../run/batch.ts";
import { calibrateCovered, planAsShipped } from "../run/blur.ts";
import {
  blursOf,
  filtersInShard,
  frameOf,
  type Shard,
  type Suite,
  underEachRounding,
} from "../run/suite.ts";
import { modeFor, sceneSetups } from "../run/suite_scenes.ts";
import { predictFrame } from "./model.ts";
import { passWorkAt } from "./pass_work.ts";
import type { Profile } from "./profile.ts";

/** Which of a suite's cases are predicted, and who is told how it is going. */
export interface PredictOptions {
  shard?: Shard;
  /** Lists a case once, as a gate does, and not under each of the suite's roundings. */
  untimed?: boolean;
  onProgress?: OnProgress;
}

type Case = Task<TimingCase>;

/** Counting such a case takes about a second, and published times give it only a lower bound. */
const NOT_ASKED_FOR: Unmeasured = {
  status: "skipped",
  reasonCode: "default-suite",
  reason: "built-in filters with compute passes are predicted only with --profile",
};

/** Each filter's time on each of the suite's profiles, at every blur and timed scene. */
export async function predictCases(
  context: BenchContext,
  suite: Suite,
  sizes: readonly Size[],
  options: PredictOptions = {},
): Promise<Prediction[]> {
  const predictor = new Predictor(context, suite);
  return await predictor.predict(casesAt(suite, sizes, options), suite.profiles ?? [], options);
}

/**
 * Gives a run its predictions, at the suite's sizes or else at 1080p. A profile of this very adapter
 * also predicts each timing case as it is, so that the two can be compared.
 */
export async function addPredictions(
  context: BenchContext,
  suite: Suite,
  results: Results,
  options: PredictOptions,
): Promise<void> {
  const fallback = context.gpu.capabilities.software ? suite.fallbackProfile : undefined;
  const profiles = suite.profiles ?? (fallback ? [fallback] : []);
  if (profiles.length === 0) return;
  const predictor = new Predictor(context, suite);
  const cases = casesAt(suite, suite.sizes ?? [DEFAULTS.size], options);
  const listed = new Set(cases.map(({ entry }) => caseKey(entry)));
  const asTimed = [...results.timing, ...results.sceneTiming ?? []]
    .map((entry) => ({ entry, filter: suite.filters.find(({ id }) => id === entry.filter)! }))
    .filter((task) => isApplicable(task) && !listed.has(caseKey(task.entry)));
  const ofThisAdapter = profiles.filter(({ adapter }) => isEqual(adapter, context.gpu.adapter));
  results.profiles = profiles;
  results.predictions = [
    ...await predictor.predict(cases, profiles, options),
    ...await predictor.predict(asTimed, ofThisAdapter, options),
  ];
}

/** Under a blur map, only the filters that take one have a time. */
function isApplicable({ filter, entry }: Case): boolean {
  return !entry.varying || Boolean(filter.takes?.includes("blurMap"));
}

/** The cases that a run of the suite would time, but at `sizes`. */
function casesAt(suite: Suite, sizes: readonly Size[], { shard, untimed }: PredictOptions): Case[] {
  const cases: Case[] = [];
  function add(filter: Case["filter"], blur: Settings<"blur"> & { scene?: string }): void {
    for (const rounded of untimed ? [blur] : underEachRounding(suite, blur)) {
      for (const size of sizes) cases.push(taskFor(filter, { ...size, ...rounded }));
    }
  }

  const blurs = blursOf(suite, suite.sigmas);
  for (const [index, blur] of blurs.entries()) {
    for (const filter of filtersInShard(suite, index, shard)) add(filter, blur);
  }
  const scenes = suite.scenes ? sceneSetups(suite.scenes) : [];
  for (const scene of scenes.filter(({ isTimed }) => isTimed)) {
    for (const blur of blursOf(suite, scene.sigmas)) {
      for (const filter of filtersInShard(suite, blurs.length, shard)) {
        const varyingMode = modeFor(filter, scene, suite.varyingMode);
        const settings = settingsOf({ ...blur, varying: true, varyingMode }, "blur");
        add(filter, { ...blur, ...settings, scene: scene.name });
      }
    }
  }
  return cases.filter(isApplicable);
}

/** Counts the work of one suite's cases, and keeps what cases share. */
class Predictor {
  readonly #frames = new Map<string, Promise<Frame>>();
  readonly #counts = new Map<string, Promise<PassWork[] | Unmeasured>>();

  constructor(readonly context: BenchContext, readonly suite: Suite) {}

  /** One prediction for each case and profile. A case that cannot be counted has a reason. */
  async predict(
    cases: readonly Case[],
    profiles: readonly Profile[],
    { onProgress }: PredictOptions,
  ): Promise<Prediction[]> {
    if (profiles.length === 0) return [];
    const predictions: Prediction[] = [];
    for (const [index, task] of cases.entries()) {
      const { entry } = task;
      const label = `counting the work of ${entry.filter}, σ ${sigmaName(entry)}`;
      onProgress?.(label, index / cases.length, entry);
      // Rounding changes no work.
      const key = caseKey({ ...entry, rounding: undefined });
      const work = await this.#counts.getOrInsertComputed(
        key,
        () => this.#count(task).catch(unmeasuredBy),
      );
      predictions.push(...profiles.map((profile) => predictionOf(entry, profile, work)));
    }
    return predictions;
  }

  async #count({ filter, entry }: Case): Promise<PassWork[] | Unmeasured> {
    const { context, suite } = this;
    await context.recover();
    const settings = { ...entry, ...await calibrateCovered(context.gpu, filter, entry) };
    const planAt = (size: Size): Plan =>
      planAsShipped(context.gpu, filter, { ...settings, ...size }, suite.shape);
    const size = settingsOf(entry, "frame");
    if (!suite.profiles && !filter.plugin && hasComputePass(planAt(size))) return NOT_ASKED_FOR;
    const work = await passWorkAt(context, planAt, size, (at) => this.#frame({ ...entry, ...at }));
    if (work) return work;
    if (planAt(size).external) return NO_GPU_TIME;
    throw new UnsupportedError("the work of its shaders cannot be counted");
  }

  #frame(entry: TimingCase): Promise<Frame> {
    const key = entry.scene === undefined
      ? sizeName(entry)
      : `${sizeName(entry)} ${entry.scene} ${entry.sigma}`;
    return this.#frames.getOrInsertComputed(key, () => frameOf(this.suite, entry));
  }
}

function hasComputePass({ passes }: Plan): boolean {
  return passes.some(({ kind }) => kind === "compute");
}

function predictionOf(
  entry: TimingCase,
  profile: Profile,
  work: PassWork[] | Unmeasured,
): Prediction {
  const { filter, family, border, ownBorder, scene } = entry;
  const identity = {
    filter,
    family,
    profile: profile.name,
    ...settingsOf(entry, "frame", "blur"),
    border,
    ...ownBorder && { ownBorder },
    ...scene === undefined ? {} : { scene },
  };
  if (Array.isArray(work)) return { ...identity, ...predictFrame(profile, work) };
  return { ...identity, reason: work.reason, reasonCode: work.reasonCode };
}
