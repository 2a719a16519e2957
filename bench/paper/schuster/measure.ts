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
import { during, FORMAT, timeTrials, type Trial, type TrialOptions } from "../trials.ts";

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
  const pixels = sizes.reduce((sum, { width, height }) => sum + width * height, 0);
  const trials: ScoredTrial[] = [];
  let done = 0;
  for (const size of sizes) {
    const part = during(options, done, done += size.width * size.height / pixels);
    const own = await timeTrials(context, { size, settings }, during(part, 0, TIMING_SHARE));
    await score(
      context,
      own.filter(({ status }) => status === "ok"),
      during(part, TIMING_SHARE, 1),
    );
    trials.push(...own);
  }
  return trials;
}

async function score(
  context: BenchContext,
  trials: ScoredTrial[],
  options: TrialOptions,
): Promise<void> {
  const fields = { image: "astronaut", truncate: SPARSE_TABLE.truncate };
  const tasks = trials.map((trial): Task<QualityCase> =>
    taskFor(findFilter(trial.filter), { ...settingsOf(trial), ...fields })
  );
  const load = async (): Promise<Frame> => (
    {
      image: await loadInput(
        { format: FORMAT, linear: false },
        fixtureSource(fields.image),
        trials[0],
      ),
      format: FORMAT,
    }
  );
  const onScored = ({ entry: { filter, psnr }, output, reference }: Scored): void =>
    void Object.assign(trials.find((trial) => trial.filter === filter)!, {
      psnr,
      bias: meanError(output, reference),
    });
  await (await Runner.plan(
    context,
    [{ kind: "quality", tasks, load, onScored, withoutSsim: true }],
    options,
  )).run(options.onProgress);
  tasks.forEach(({ entry: { status, reason, reasonCode } }, at) => {
    // The time of a filter that renders wrongly means nothing.
    if (status !== "ok") {
      Object.assign(trials[at]!, { status, reason, reasonCode, timeMs: undefined });
    }
  });
}

function meanError({ data: actual }: Image, { data: expected }: Image): number {
  let sum = 0;
  for (let i = 0; i < actual.length; i++) if ((i & 3) !== 3) sum += actual[i]! - expected[i]!;
  return sum / (0.75 * actual.length);
}
