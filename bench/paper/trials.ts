/**
 * Times built-in filters against one another, for the tables that compare costs.
 *
 * @module
 */
import { findFilter } from "../../filters/catalogue.ts";
import type { Format } from "../../image/formats.ts";
import type { Size } from "../../image/image.ts";
import type { BenchContext } from "../context.ts";
import type { TimingCase } from "../results/results.ts";
import { type OnProgress, taskFor } from "../run/batch.ts";
import { Runner } from "../run/runner.ts";
import { timedFrame } from "../run/suite.ts";

/** Both papers that name a format have 16 bits a channel. */
export const FORMAT: Format = "rgba16float";

/** Shorter than a run's patience, since these tables have many quick cases, read to two digits. */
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

/** Times the settings on one frame, interleaved. */
export async function timeTrials(
  context: BenchContext,
  { size: { width, height }, settings }: { size: Size; settings: Setting[] },
  { budgetMs, onProgress }: TrialOptions,
): Promise<Trial[]> {
  const tasks = settings.map(({ filter, ...blur }) =>
    taskFor(findFilter(filter), { ...blur, width, height, format: FORMAT })
  );
  const load = () => timedFrame({ width, height }, FORMAT);
  const batch = { kind: "timing", tasks, load, patienceMs: PATIENCE_MS } as const;
  const runner = await Runner.plan(context, [batch], { budgetMs });
  await runner.run(onProgress);
  return tasks.map(({ entry }) => entry);
}

/** The options for one step of many, whose progress runs from `from` to `to` of the whole. */
export function withProgressRange(options: TrialOptions, from: number, to: number): TrialOptions {
  return {
    ...options,
    onProgress: (label, done) => options.onProgress?.(label, from + done * (to - from)),
  };
}
