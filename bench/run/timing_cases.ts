import { needsCounting, withCountedSamples } from "../../gpu/count_samples.ts";
import { countWork } from "../../gpu/work.ts";
import { type Frame, Workspace } from "../../gpu/workspace.ts";
import { sizeName } from "../../image/image.ts";
import type { BenchContext } from "../context.ts";
import { settle, unmeasuredBy, UNTIMED } from "../results/outcome.ts";
import type { TimingCase } from "../results/results.ts";
import { MIN_FRAMES, timePlans } from "../timing/interleaved.ts";
import type { Job, Measuring, TimingBatch } from "./batch.ts";

/** Counts each job's work, and times the jobs against one another. */
export async function timeCases(
  { context, scorers, advance, untimed, budgetMs }: Measuring,
  { load, patienceMs }: TimingBatch,
  listed: Job<TimingCase>[],
): Promise<void> {
  const frame = await load();
  const jobs = await counted(context, frame, listed);
  if (untimed) return jobs.forEach(({ entry }) => settle(entry, UNTIMED));
  await scorers.idle();
  const turns = jobs.map(() => 0);
  const onBatch = (index: number): void => {
    const { entry, costMs } = jobs[index]!;
    advance(
      `timing at ${sizeName(entry)}, σ ${entry.sigma}`,
      turns[index]!++ < MIN_FRAMES ? costMs / MIN_FRAMES : 0,
    );
  };
  const plans = jobs.map(({ plan }) => plan);
  const outcomes = await timePlans(context, frame, plans, { budgetMs, patienceMs, onBatch })
    .catch((error) => plans.map(() => unmeasuredBy(error)));
  jobs.forEach(({ entry }, index) => settle(entry, outcomes[index]!));
}

/** The jobs whose work is known, after counting it on the GPU where the plan does not say. */
async function counted(
  context: BenchContext,
  frame: Frame,
  listed: Job<TimingCase>[],
): Promise<Job<TimingCase>[]> {
  const jobs: Job<TimingCase>[] = [];
  for (const job of listed) {
    try {
      if (needsCounting(job.plan)) {
        await context.recover();
        using workspace = await Workspace.open(context.gpu, frame);
        job.plan = await withCountedSamples(workspace, job.plan);
        job.entry.work = countWork(job.plan);
      }
      jobs.push(job);
    } catch (error) {
      settle(job.entry, unmeasuredBy(error));
    }
  }
  return jobs;
}
