import { countWork, requireWholeLoops } from "../../gpu/counting/count.ts";
import { prepare } from "../../gpu/executor.ts";
import type { Program } from "../../gpu/program.ts";
import type { Reading } from "../../gpu/timer/tick_scale.ts";
import { type Frame, Workspace } from "../../gpu/workspace.ts";
import { type Image, sizeName } from "../../image/image.ts";
import { sigmaName } from "../../image/sigma.ts";
import type { BenchContext } from "../context.ts";
import { recordOutcome, unmeasuredBy, UNTIMED } from "../results/outcome.ts";
import type { TimingCase } from "../results/results.ts";
import { MIN_FRAMES, timeFromReadings, timePlans } from "../timing/interleaved.ts";
import type { Measuring, PlannedTask, TimingBatch } from "./batch.ts";
import { renderFinite } from "./blur.ts";

/** Counts each task's work, and times the tasks against one another. */
export async function timeCases(
  measuring: Measuring,
  { load, patienceMs }: TimingBatch,
  planned: PlannedTask<TimingCase>[],
): Promise<void> {
  const { context, background, advance, untimed } = measuring;
  const frame = await load();
  const sampled = planned.filter(({ isSingleFrame }) => !isSingleFrame);
  const tasks = await countWorkOfEach({ context, advance }, frame, sampled);
  if (untimed) {
    for (const { entry } of tasks) recordOutcome(entry, UNTIMED);
    return;
  }
  await background.alone(async () => {
    for (const task of planned) {
      if (task.isSingleFrame) await timeSingleFrame({ context, advance }, frame, task);
    }
    if (tasks.length > 0) await timeInTurns(measuring, frame, tasks, patienceMs);
  });
}

/** Samples the time of each task, as they take turns. */
async function timeInTurns(
  { context, advance, budgetMs }: Measuring,
  frame: Frame,
  tasks: PlannedTask<TimingCase>[],
  patienceMs?: number,
): Promise<void> {
  const turnsTaken = tasks.map(() => 0);
  const onBatch = (index: number): void => {
    const { entry, costMs } = tasks[index]!;
    // The predicted cost is spread over the turns that every case is sure to take.
    const turnMs = turnsTaken[index]! < MIN_FRAMES ? costMs / MIN_FRAMES : 0;
    turnsTaken[index]!++;
    advance(timingLabel(entry), turnMs, entry);
  };
  const plans = tasks.map(({ plan }) => plan);
  const outcomes = await timePlans(context, frame, plans, { budgetMs, patienceMs, onBatch })
    .catch((error) => plans.map(() => unmeasuredBy(error)));
  tasks.forEach(({ entry }, index) => recordOutcome(entry, outcomes[index]!));
}

/** Times a task that is too slow to sample, and does not count its shaders' work. */
async function timeSingleFrame(
  { context, advance }: Pick<Measuring, "context" | "advance">,
  frame: Frame,
  { entry, plan, costMs }: PlannedTask<TimingCase>,
): Promise<void> {
  advance(timingLabel(entry), costMs, entry);
  try {
    await context.recover();
    using workspace = await Workspace.open(context.gpu, frame);
    await requireWholeLoops(workspace, plan);
    await renderTimed(context, await prepare(workspace, plan), entry);
  } catch (error) {
    recordOutcome(entry, unmeasuredBy(error));
  }
}

function timingLabel(entry: TimingCase): string {
  return `timing ${entry.filter} at ${sizeName(entry)}, σ ${sigmaName(entry)}`;
}

/** Counts the work of each task's shaders, and gives the tasks that did not fail at it. */
async function countWorkOfEach(
  { context, advance }: Pick<Measuring, "context" | "advance">,
  frame: Frame,
  planned: PlannedTask<TimingCase>[],
): Promise<PlannedTask<TimingCase>[]> {
  const tasks: PlannedTask<TimingCase>[] = [];
  let workspace: Workspace | undefined;
  for (const task of planned) {
    const { entry, plan } = task;
    try {
      if (!entry.work) {
        advance(`counting the work of ${entry.filter}, σ ${sigmaName(entry)}`, 0, entry);
        await context.recover();
        if (workspace?.gpu !== context.gpu) workspace = await Workspace.open(context.gpu, frame);
        entry.work = await countWork(workspace, plan);
      }
      tasks.push(task);
    } catch (error) {
      recordOutcome(entry, unmeasuredBy(error));
    }
  }
  workspace?.[Symbol.dispose]();
  return tasks;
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
  recordOutcome(entry, timeFromReadings(context, { readings, frames: 1 }));
  return output;
}
