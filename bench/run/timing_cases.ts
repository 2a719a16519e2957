import { countWork } from "../../gpu/counting/count.ts";
import type { Program } from "../../gpu/program.ts";
import type { Reading } from "../../gpu/timer/tick_scale.ts";
import { type Frame, Workspace } from "../../gpu/workspace.ts";
import { type Image, sizeName } from "../../image/image.ts";
import { sigmaName } from "../../image/sigma.ts";
import type { BenchContext } from "../context.ts";
import { recordOutcome, unmeasuredBy, UNTIMED } from "../results/outcome.ts";
import type { TimingCase } from "../results/results.ts";
import { MIN_FRAMES, timedBy, timePlans } from "../timing/interleaved.ts";
import type { Measuring, PlannedTask, TimingBatch } from "./batch.ts";
import { renderFinite } from "./blur.ts";

/** Counts each job's work, and times the jobs against one another. */
export async function timeCases(
  { context, scorers, advance, untimed, budgetMs }: Measuring,
  { load, patienceMs }: TimingBatch,
  listed: PlannedTask<TimingCase>[],
): Promise<void> {
  const frame = await load();
  const jobs = await counted({ context, advance }, frame, listed);
  if (untimed) return jobs.forEach(({ entry }) => recordOutcome(entry, UNTIMED));
  await scorers.idle();
  const turns = jobs.map(() => 0);
  const onBatch = (index: number): void => {
    const { entry, costMs } = jobs[index]!;
    advance(
      `timing ${entry.filter} at ${sizeName(entry)}, σ ${sigmaName(entry)}`,
      turns[index]!++ < MIN_FRAMES ? costMs / MIN_FRAMES : 0,
      entry,
    );
  };
  const plans = jobs.map(({ plan }) => plan);
  const outcomes = await timePlans(context, frame, plans, { budgetMs, patienceMs, onBatch })
    .catch((error) => plans.map(() => unmeasuredBy(error)));
  jobs.forEach(({ entry }, index) => recordOutcome(entry, outcomes[index]!));
}

/** The jobs that can be timed, with the work of their shaders counted where it can be. */
async function counted(
  { context, advance }: Pick<Measuring, "context" | "advance">,
  frame: Frame,
  listed: PlannedTask<TimingCase>[],
): Promise<PlannedTask<TimingCase>[]> {
  const jobs: PlannedTask<TimingCase>[] = [];
  let workspace: Workspace | undefined;
  for (const job of listed) {
    const { entry, plan } = job;
    try {
      if (!entry.work) {
        advance(`counting the work of ${entry.filter}, σ ${sigmaName(entry)}`, 0, entry);
        await context.recover();
        if (workspace?.gpu !== context.gpu) workspace = await Workspace.open(context.gpu, frame);
        entry.work = await countWork(workspace, plan);
      }
      jobs.push(job);
    } catch (error) {
      recordOutcome(entry, unmeasuredBy(error));
    }
  }
  workspace?.[Symbol.dispose]();
  return jobs;
}

/** Renders a frame, and gives its time to a timing case as its only sample. */
export async function renderTimed(
  context: BenchContext,
  program: Program,
  entry: TimingCase,
): Promise<Image> {
  await program.prime();
  const readings: Reading[] = [];
  const output = await renderFinite(
    program,
    async () => readings.push(await context.timer.read(program, 1)),
  );
  recordOutcome(entry, timedBy(context, { readings, frames: 1 }));
  return output;
}
