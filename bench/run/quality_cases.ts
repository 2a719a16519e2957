import { requireWholeLoops } from "../../gpu/counting/count.ts";
import { prepare } from "../../gpu/executor.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { BORDERS } from "../../image/border.ts";
import { FORMAT_FACTS } from "../../image/formats.ts";
import type { Image } from "../../image/image.ts";
import { sigmaName } from "../../image/sigma.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { alphaPsnr, difference, interiorPsnr } from "../metrics/psnr.ts";
import { recordOutcome } from "../results/outcome.ts";
import { reachedPsnr } from "../results/quality_measures.ts";
import type { QualityCase } from "../results/results.ts";
import { type Measuring, type PlannedTask, type QualityBatch, recordError } from "./batch.ts";
import { BatchReferences } from "./batch_references.ts";
import { renderFinite } from "./blur.ts";
import { renderTimed } from "./timing_cases.ts";

type QualityTask = PlannedTask<QualityCase>;

/** Renders each task on the batch's frame, and scores it against the exact result. */
export async function scoreCases(
  measuring: Measuring,
  { load, onScored, withoutSsim }: QualityBatch,
  tasks: QualityTask[],
): Promise<void> {
  const { context, scorers, advance } = measuring;
  const frame = await load();
  const references = new BatchReferences(measuring, frame, tasks[0]!.entry);
  // Started first, so that they are ready by the time that their filters are.
  for (const { ownShape, entry } of tasks) {
    if (ownShape) references.ofShape(ownShape, entry.border);
  }

  let workspace: Workspace | undefined;
  for (const task of tasks) {
    const { entry, costMs } = task;
    const reference = references.at(entry.border);
    advance(`${entry.filter} on ${entry.image}, σ ${sigmaName(entry)}`, costMs, entry);
    await Promise.all([context.recover(), scorers.catchUp()]);
    let output: Image;
    try {
      requireSomethingToBlur(entry, frame.image);
      if (workspace?.gpu !== context.gpu) workspace = await Workspace.open(context.gpu, frame);
      output = references.view(await render(measuring, workspace, task));
      recordScores(task, output, references);
    } catch (error) {
      recordError(task, error);
      continue;
    }
    const slowScores = [recordOwnShapePsnr(task, output, references)];
    if (!withoutSsim) slowScores.push(recordSsim(measuring, entry, output, references));
    scorers.track(Promise.all(slowScores), output.data.byteLength);
    await onScored?.({ ...task, output, reference, frame, workspace });
  }
  workspace?.[Symbol.dispose]();
}

/** A shape that is all in alpha is lost in a format with too little, and any filter would be exact. */
function requireSomethingToBlur({ format }: QualityCase, { data }: Image): void {
  const { alphaBits } = FORMAT_FACTS[format];
  if (alphaBits === undefined || data.some((value, i) => value !== data[i % 4])) return;
  const held = alphaBits === 0 ? "no alpha" : `only ${alphaBits} bits of alpha`;
  throw new UnsupportedError(
    `the image is one flat colour in ${format}, which has ${held}: use rgba8unorm or rgba16float`,
  );
}

/** A task's output. If the frame is also a timing case, it is timed while no worker is busy. */
async function render(
  { context, scorers, prepare: compile = prepare }: Measuring,
  workspace: Workspace,
  { plan, timing }: QualityTask,
): Promise<Image> {
  await requireWholeLoops(workspace, plan);
  const program = await compile(workspace, plan);
  if (!timing) return await renderFinite(program);
  await scorers.idle();
  return await renderTimed(context, program, timing);
}

/** Records the scores that are quick enough to compute on this thread. */
function recordScores(
  { entry, filter }: QualityTask,
  output: Image,
  references: BatchReferences,
): void {
  const reference = references.at(entry.border);
  const { channels } = references;
  const outcome = {
    status: "ok",
    ...difference(output, reference),
    interiorPsnr: interiorPsnr(output, reference, entry, channels),
    ceilingPsnr: references.ceilingPsnrAt(entry.border),
  };
  recordOutcome(entry, outcome);
  if (channels.withAlpha) {
    entry.alphaPsnr = alphaPsnr(output, reference);
    entry.maxError = difference(output, reference, channels).maxError;
  }
  if (filter.plugin && !references.frame.blurMap) {
    entry.betterBorder = betterBorder(entry, output, references);
  }
}

async function recordSsim(
  { scorers }: Measuring,
  entry: QualityCase,
  output: Image,
  references: BatchReferences,
): Promise<void> {
  entry.ssim = await scorers.ssim(output, references.at(entry.border), references.channels);
}

async function recordOwnShapePsnr(
  { entry, ownShape }: QualityTask,
  output: Image,
  references: BatchReferences,
): Promise<void> {
  if (!ownShape) return;
  const reference = await references.ofShape(ownShape, entry.border);
  entry.ownShapePsnr = difference(output, reference, references.channels).psnr;
}

/** Another border must score this much higher to be named. */
const MUCH_BETTER_DB = 6;

/** The border whose reference an output matches much better than its case's, if there is one. */
function betterBorder(
  entry: QualityCase,
  output: Image,
  references: BatchReferences,
): QualityCase["betterBorder"] {
  const psnr = reachedPsnr(entry)!;
  const { interiorPsnr = Infinity } = entry;
  // No border can do much for an output that is as wrong in the middle.
  if (interiorPsnr < psnr + MUCH_BETTER_DB / 2) return undefined;
  const [best] = BORDERS.map((border) => ({
    border,
    psnr: difference(output, references.at(border), references.channels).psnr,
  })).sort((a, b) => b.psnr - a.psnr);
  return best!.psnr >= psnr + MUCH_BETTER_DB ? best : undefined;
}
