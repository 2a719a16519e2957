/**
 * Times and scores the filters of the sparse paper's Table 2.
 *
 * @module
 */
import { findFilter } from "../../../filters/catalogue.ts";
import { fixtureSource } from "../../../fixtures/standard.ts";
import type { Frame } from "../../../gpu/workspace.ts";
import type { Image, Size } from "../../../image/image.ts";
import type { BenchContext } from "../../context.ts";
import { settingsOf } from "../../results/case.ts";
import type { QualityCase } from "../../results/results.ts";
import { type Scored, type Task, taskFor } from "../../run/batch.ts";
import { Runner } from "../../run/runner.ts";
import { loadInput } from "../../run/suite.ts";
import { SPARSE_TABLE } from "../published.ts";
import { FORMAT, timeTrials, type Trial, type TrialOptions, withProgressRange } from "../trials.ts";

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
  context: BenchContext,
  options: TrialOptions,
  sizes: readonly Size[] = SPARSE_TABLE.rows,
): Promise<ScoredTrial[]> {
  const settings = SPARSE_TABLE.filters.map((filter) => ({ filter, sigma: SPARSE_TABLE.sigma }));
  const totalPixels = sizes.reduce((sum, { width, height }) => sum + width * height, 0);
  const trials: ScoredTrial[] = [];
  let doneShare = 0;
  for (const size of sizes) {
    const share = size.width * size.height / totalPixels;
    const step = withProgressRange(options, doneShare, doneShare + share);
    doneShare += share;

    const timingStep = withProgressRange(step, 0, TIMING_SHARE);
    const sizeTrials = await timeTrials(context, { size, settings }, timingStep);
    const timed = sizeTrials.filter(({ status }) => status === "ok");
    await score(context, timed, withProgressRange(step, TIMING_SHARE, 1));
    trials.push(...sizeTrials);
  }
  return trials;
}

/** Gives each trial of one size its PSNR and bias, or the reason that it has none. */
async function score(
  context: BenchContext,
  trials: ScoredTrial[],
  options: TrialOptions,
): Promise<void> {
  const fields = { image: "astronaut", truncate: SPARSE_TABLE.truncate };
  const tasks = trials.map((trial): Task<QualityCase> =>
    taskFor(findFilter(trial.filter), { ...settingsOf(trial), ...fields })
  );
  const load = async (): Promise<Frame> => {
    const source = fixtureSource(fields.image);
    const image = await loadInput({ format: FORMAT, linear: false }, source, trials[0]);
    return { image, format: FORMAT };
  };
  const onScored = ({ entry, output, reference }: Scored): void => {
    const trial = trials.find(({ filter }) => filter === entry.filter)!;
    trial.psnr = entry.psnr;
    trial.bias = meanError(output, reference);
  };
  const batch = { kind: "quality", tasks, load, onScored, withoutSsim: true } as const;
  const runner = await Runner.plan(context, [batch], options);
  await runner.run(options.onProgress);

  for (const [index, { entry }] of tasks.entries()) {
    const { status, reason, reasonCode } = entry;
    if (status === "ok") continue;
    // The time of a filter that renders wrongly means nothing.
    Object.assign(trials[index]!, { status, reason, reasonCode, timeMs: undefined });
  }
}

/** The mean of `actual` less `expected`, over R, G and B. */
function meanError({ data: actual }: Image, { data: expected }: Image): number {
  let sum = 0;
  for (let i = 0; i < actual.length; i++) {
    const isAlpha = i % 4 === 3;
    if (!isAlpha) sum += actual[i]! - expected[i]!;
  }
  const pixelCount = actual.length / 4;
  return sum / (3 * pixelCount);
}
