/**
 * Times built-in filters against one another, for the tables that compare costs.
 *
 * @module
 */
import { findFilter } from "../../filters/catalogue.ts";
import type { Plan } from "../../gpu/plan.ts";
import { countWork } from "../../gpu/work.ts";
import type { Frame } from "../../gpu/workspace.ts";
import type { Size } from "../../image/image.ts";
import type { Lab } from "../lab.ts";
import { missOf, requireBudget } from "../outcome.ts";
import type { TimingCase } from "../results.ts";
import type { OnProgress } from "../schedule.ts";
import { timedFrame } from "../suite.ts";
import { MIN_FRAMES, timePlans } from "../timing.ts";
import { sizeLabel } from "./wording.ts";

/** Both papers that name a format have 16 bits a channel. */
export const FORMAT = "rgba16float";

/** Less than a run's, since these tables have many quick cases and are read to two digits. */
const PATIENCE_MS = 400;

/** A filter at one σ, or at one depth. */
export interface Setting {
  filter: string;
  sigma: number;
  levels?: number;
}

/** A setting's time and work, or why it has none. */
export type Trial = Omit<TimingCase, "family"> & Setting;

/** The budget and progress of a table's measurements. */
export interface TrialOptions {
  /** The most that one case may be predicted to take. */
  budgetMs: number;
  onProgress?: OnProgress;
}

/** Trials that were timed together. `timed` holds those that have a time. */
export interface Heat {
  trials: Trial[];
  frame?: Frame;
  timed: { trial: Trial; plan: Plan }[];
}

/** Times the settings on one frame, interleaved. No frame is made if none can be afforded. */
export async function timeTrials(
  lab: Lab,
  { size: { width, height }, settings }: { size: Size; settings: Setting[] },
  { budgetMs, onProgress }: TrialOptions,
): Promise<Heat> {
  const jobs: Heat["timed"] = [];
  const trials = settings.map((setting): Trial => {
    const trial: Trial = { ...setting, width, height, format: FORMAT, status: "skipped" };
    try {
      const plan = findFilter(setting.filter).plan({
        ...setting,
        width,
        height,
        format: FORMAT,
        capabilities: lab.gpu.capabilities,
      });
      trial.work = countWork(plan);
      requireBudget(MIN_FRAMES * lab.predictMs(plan), budgetMs);
      jobs.push({ trial, plan });
    } catch (error) {
      Object.assign(trial, missOf(error));
    }
    return trial;
  });
  if (jobs.length === 0) return { trials, timed: [] };

  const frame = await timedFrame({ width, height }, FORMAT);
  const plans = jobs.map(({ plan }) => plan);
  const costs = plans.map((plan) => lab.predictMs(plan));
  const total = MIN_FRAMES * costs.reduce((sum, cost) => sum + cost);
  const batches = plans.map(() => 0);
  let done = 0;
  const outcomes = await timePlans(lab, frame, plans, {
    budgetMs,
    patienceMs: PATIENCE_MS,
    onBatch(index) {
      if (batches[index]!++ < MIN_FRAMES) done += costs[index]! / total;
      onProgress?.(`timing at ${sizeLabel(frame.image)}`, Math.min(1, done));
    },
  }).catch((error) => plans.map(() => missOf(error)));
  jobs.forEach(({ trial }, index) => Object.assign(trial, outcomes[index]));
  return { trials, frame, timed: jobs.filter(({ trial }) => trial.status === "ok") };
}

/** Reports one part of a longer job, which takes it from the share `from` to the share `to`. */
export function during(options: TrialOptions, from: number, to: number): TrialOptions {
  return {
    ...options,
    onProgress: (label, done) => options.onProgress?.(label, from + done * (to - from)),
  };
}
