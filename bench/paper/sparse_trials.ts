/**
 * Times and scores the filters of the sparse paper's Table 2.
 *
 * @module
 */
import { prepare } from "../../gpu/executor.ts";
import { asUploaded } from "../../gpu/transfer.ts";
import { Workspace } from "../../gpu/workspace.ts";
import type { Image, Size } from "../../image/image.ts";
import type { Lab } from "../lab.ts";
import { difference } from "../metrics.ts";
import { missOf } from "../outcome.ts";
import { renderFinite } from "../quality.ts";
import { gaussianReference } from "../reference.ts";
import { SPARSE_TABLE } from "./published.ts";
import { during, FORMAT, type Heat, timeTrials, type Trial, type TrialOptions } from "./trials.ts";
import { sizeLabel } from "./wording.ts";

/** A trial with its quality. */
export interface ScoredTrial extends Trial {
  psnr?: number;
  /** The mean of output less reference, over R, G and B. */
  bias?: number;
}

/** The share of a size's time that goes on timing, for the time-left estimate only. */
const TIMING_SHARE = 0.75;

/** Every filter at each size. A case that is too slow to time is not scored either. */
export async function measureSparse(
  lab: Lab,
  options: TrialOptions,
  sizes: readonly Size[] = SPARSE_TABLE.rows,
): Promise<ScoredTrial[]> {
  const settings = SPARSE_TABLE.filters.map((filter) => ({ filter, sigma: SPARSE_TABLE.sigma }));
  const pixels = sizes.reduce((sum, { width, height }) => sum + width * height, 0);
  const trials: ScoredTrial[] = [];
  let done = 0;
  for (const size of sizes) {
    const part = during(options, done, done += size.width * size.height / pixels);
    const heat = await timeTrials(lab, { size, settings }, during(part, 0, TIMING_SHARE));
    await score(lab, heat, during(part, TIMING_SHARE, 1));
    trials.push(...heat.trials);
  }
  return trials;
}

async function score(lab: Lab, { frame, timed }: Heat, options: TrialOptions): Promise<void> {
  if (!frame || timed.length === 0) return;
  const { sigma, truncate } = SPARSE_TABLE;
  const reference = gaussianReference(asUploaded(frame.image, FORMAT), sigma, truncate);
  let workspace: Workspace | undefined;
  for (const [index, { trial, plan }] of timed.entries()) {
    options.onProgress?.(`scoring ${trial.filter} at ${sizeLabel(trial)}`, index / timed.length);
    try {
      await lab.recover();
      if (workspace?.gpu !== lab.gpu) workspace = await Workspace.open(lab.gpu, frame);
      const output = await renderFinite(await prepare(workspace, plan));
      const { psnr } = difference(output, reference);
      Object.assign(trial, { psnr, bias: meanError(output, reference) });
    } catch (error) {
      // The time of a filter that renders wrongly means nothing.
      delete trial.timeMs;
      Object.assign(trial, missOf(error));
    }
  }
  workspace?.[Symbol.dispose]();
}

function meanError({ data: actual }: Image, { data: expected }: Image): number {
  let sum = 0;
  for (let i = 0; i < actual.length; i++) if ((i & 3) !== 3) sum += actual[i]! - expected[i]!;
  return sum / (0.75 * actual.length);
}
