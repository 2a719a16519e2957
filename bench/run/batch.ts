/**
 * What the runner is given: batches of cases that share a frame.
 *
 * @module
 */
import { borderOf, type Filter } from "../../filters/filter.ts";
import type { prepare } from "../../gpu/executor.ts";
import type { Plan } from "../../gpu/plan.ts";
import type { Frame, Workspace } from "../../gpu/workspace.ts";
import type { Border } from "../../image/border.ts";
import type { Image } from "../../image/image.ts";
import type { Shape } from "../../image/shapes.ts";
import type { BenchContext } from "../context.ts";
import type { ReferenceStore } from "../reference/store.ts";
import type { OwnBorder, Settings } from "../results/case.ts";
import { NOT_REACHED, recordOutcome, type Unmeasured, unmeasuredBy } from "../results/outcome.ts";
import type { AnyCase, ArtefactCase, QualityCase, TimingCase } from "../results/results.ts";
import type { Background } from "./background.ts";

/** A case and its filter. The runner writes the outcome into `entry`. */
export interface Task<Case extends AnyCase = AnyCase> {
  entry: Case & { levels?: number };
  filter: Filter;
  /** Why it is planned, but not measured in its batch. */
  leftOut?: Unmeasured;
  /** For quality: the shape that it draws, to be scored against as well. */
  ownShape?: Shape;
  /** For quality: a timing case too slow to sample, which gets the time of this one frame. */
  timing?: TimingCase;
  /** A slow case of the default suite, which gets one frame whatever the budget. */
  isSingleFrame?: boolean;
  /** For time: the same case under the suite's other roundings, which share its outcome. */
  otherRoundings?: TimingCase[];
}

/** A task that can be afforded. */
export interface PlannedTask<Case extends AnyCase = AnyCase> extends Task<Case> {
  plan: Plan;
  /** Its part in the time-left estimate. */
  costMs: number;
}

/** A case that has been scored, with both images as they were scored. A panel's are whole frames. */
export interface Scored extends PlannedTask<QualityCase> {
  output: Image;
  reference: Image;
  frame: Frame;
  workspace: Workspace;
}

/** Cases that are scored against one reference. */
export interface QualityBatch {
  kind: "quality";
  tasks: Task<QualityCase>[];
  load(): Promise<Frame>;
  withoutSsim?: boolean;
  /** Called once a case has its PSNR. It must not throw, or leave work running. */
  onScored?(scored: Scored): Promise<void> | void;
}

/** Cases that are timed against one another. */
export interface TimingBatch {
  kind: "timing";
  tasks: Task<TimingCase>[];
  load(): Promise<Frame>;
  /** How long to go on sampling a time whose interval is still wide. */
  patienceMs?: number;
}

/** Cases whose artefacts are measured. Their size is that of the largest probe. */
export interface ArtefactBatch {
  kind: "artefacts";
  tasks: Task<ArtefactCase>[];
  /** Over budget, only the costly probes are left out, and not the whole case. */
  partial?: boolean;
}

/** Cases of one kind that are measured together. */
export type Batch = QualityBatch | TimingBatch | ArtefactBatch;

/** Some of a batch's tasks, planned and waiting to be measured. */
export interface Step {
  batch: Batch;
  tasks: PlannedTask[];
}

/** Told what is about to be measured, and what share of the predicted time that completes. */
export type OnProgress = (label: string, done: number, entry?: AnyCase) => void;

/** How batches are measured. */
export interface RunnerOptions {
  /** The most that one case may be predicted to take. */
  budgetMs: number;
  /** The shape that the cases name. */
  shape?: Shape;
  /** Counts work but takes no times. */
  untimed?: boolean;
  /** Gives no case a `planDigest`. */
  withoutDigests?: boolean;
  /** Another version's executor. */
  prepare?: typeof prepare;
  /** Shares references with other runs that have the same images. */
  references?: ReferenceStore;
}

/** What each kind of batch is measured with. */
export interface Measuring extends RunnerOptions {
  context: BenchContext;
  background: Background;
  /** Reports that work of a predicted cost is under way. */
  advance(label: string, costMs: number, entry?: AnyCase): void;
}

/** A task for a filter, listed as skipped until it has been measured. */
export function taskFor<Fields extends Settings<"frame" | "blur">>(
  filter: Filter,
  fields: Fields,
): Task<AnyCase & Fields> {
  const { id, family } = filter;
  const border = borderFor(filter, fields.border);
  const ramp = filter.ramp && !fields.varying ? { ownRamp: true as const } : {};
  return {
    filter,
    entry: { filter: id, family, ...fields, ...border, ...ramp, ...NOT_REACHED },
  };
}

/** The border that a filter is scored against: the one asked for, or else its own. */
export function borderFor(filter: Filter, asked?: Border): { border: Border } & OwnBorder {
  const border = asked ?? borderOf(filter);
  const isOwn = asked === undefined && border !== "mirror";
  return isOwn ? { border, ownBorder: true } : { border };
}

/** Gives each task's outcome to its cases under other roundings. */
export function shareOutcomes(tasks: readonly Task[]): void {
  for (const { entry, otherRoundings = [] } of tasks) {
    for (const other of otherRoundings) {
      const outcome = { ...entry, rounding: other.rounding };
      recordOutcome(other, outcome);
    }
  }
}

/** Records why a task has no figure, and tells the timing case that shares its frame, if any. */
export function recordError({ entry, timing }: Task, error: unknown): void {
  const outcome = unmeasuredBy(error);
  recordOutcome(entry, outcome);
  if (timing) recordOutcome(timing, outcome);
}
