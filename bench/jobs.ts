/**
 * All that commands ask of a GPU, as jobs that run alike under Deno and in a browser.
 *
 * @module
 */
import type { Platform } from "../support/platform.ts";
import { reuseStoredParameters } from "./calibration/calibrate.ts";
import { BenchContext } from "./context.ts";
import { type Gate, type GateOutcome, measureGate } from "./gate/measure.ts";
import type { Side } from "./gate/side.ts";
import { type MeasuredProfile, measureProfile } from "./predict/probes/measure.ts";
import type { AnyCase } from "./results/results.ts";
import type { OnProgress } from "./run/batch.ts";
import { recommend, type Recommendation, type RecommendOptions } from "./run/recommend.ts";
import { planRun, type Run, type RunOptions } from "./run/run.ts";
import type { Suite } from "./run/suite.ts";

/** One piece of work. `S` is how a suite is held: as it is, or as data for a page. */
export type GpuJob<S = Suite> =
  | {
    kind: "run";
    suite: S;
    options: Pick<
      RunOptions,
      "command" | "shard" | "pictures" | "untimed" | "timedSize" | "timesFirst"
    >;
    /** Stored cases whose parameter values are used in place of a new calibration. */
    storedCases?: AnyCase[];
  }
  | { kind: "recommend"; suite: S; options: Omit<RecommendOptions, "onProgress"> }
  | { kind: "profile"; name?: string }
  | { kind: "gate" } & Omit<Gate, "sides"> & { sides: [JobSide<S>, JobSide<S>] };

/** One side of a gate. Without an executor of its own, it uses this version's. */
type JobSide<S> = Omit<Side, "suite" | "prepare"> & { suite: S; prepare?: Side["prepare"] };

/** What each kind of job gives. It is plain data. */
export interface Answers {
  run: Pick<Run, "results" | "pictures">;
  recommend: Recommendation;
  gate: GateOutcome;
  profile: MeasuredProfile;
}

/** The suites that a job measures: a gate has its base's and then its head's, and a profile none. */
export function suitesOf<S>(job: GpuJob<S>): S[] {
  if (job.kind === "profile") return [];
  return job.kind === "gate" ? job.sides.map(({ suite }) => suite) : [job.suite];
}

/** Who is told how a job is going. */
export interface Listeners {
  onProgress?: OnProgress;
  /** Given a run's results, which are whole at every moment, as soon as they are laid out. */
  onResults?(run: Answers["run"]): void;
}

/** Does a job on a platform's GPU. */
export async function doJob<J extends GpuJob>(
  platform: Platform,
  job: J,
  listeners: Listeners = {},
): Promise<Answers[J["kind"]]> {
  using context = await BenchContext.open(platform);
  return await answer(context, job, listeners) as Answers[J["kind"]];
}

async function answer(
  context: BenchContext,
  job: GpuJob,
  { onProgress, onResults }: Listeners,
): Promise<Answers[keyof Answers]> {
  if (job.kind === "recommend") {
    return await recommend(context, job.suite, { ...job.options, onProgress });
  }
  if (job.kind === "profile") return await measureProfile(context, { name: job.name, onProgress });
  if (job.kind === "gate") return await measureGate(context, job as Gate, onProgress);
  reuseStoredParameters(job.suite.filters, job.storedCases ?? []);
  const { results, pictures, measure } = await planRun(context, job.suite, job.options);
  onResults?.({ results, pictures });
  await measure(onProgress);
  return { results, pictures };
}
