import { requireWholeLoops } from "../../gpu/counting/count.ts";
import { prepare } from "../../gpu/executor.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { BORDERS } from "../../image/border.ts";
import { asUploaded, FORMAT_FACTS } from "../../image/formats.ts";
import { type Image, sizeName } from "../../image/image.ts";
import { sigmaName } from "../../image/sigma.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { alphaPsnr, difference, interiorPsnr } from "../metrics/psnr.ts";
import { changeOutside, composite, cropTo, roundingAllowance } from "../panel/region.ts";
import { recordOutcome, type Unmeasured } from "../results/outcome.ts";
import { reachedPsnr } from "../results/quality_measures.ts";
import type { QualityCase } from "../results/results.ts";
import { type Measuring, type PlannedTask, type QualityBatch, recordError } from "./batch.ts";
import { BatchReferences } from "./batch_references.ts";
import { renderFinite } from "./blur.ts";
import { renderTimed } from "./timing_cases.ts";

type QualityTask = PlannedTask<QualityCase>;

/** The quality case of an effect that rendered well, and has no exact result to be held against. */
const NO_TARGET: Unmeasured = {
  status: "skipped",
  reasonCode: "not-applicable",
  reason: 'not applicable: its "target" is "none", so it has no score',
};

/** Renders each task on the batch's frame, and scores it against the exact result. */
export async function scoreCases(
  measuring: Measuring,
  { load, onScored, withoutSsim }: QualityBatch,
  tasks: QualityTask[],
): Promise<void> {
  const { context, scorers, advance } = measuring;
  const frame = await load();
  const shared = new BatchReferences(measuring, frame, tasks[0]!.entry);
  // Started first, so that they are ready by the time that their filters are.
  for (const task of tasks) {
    const { ownShape, entry, filter } = task;
    const isShared = !entry.ownRamp && filter.target !== "none";
    if (ownShape && isShared) shared.for(task).ofShape(ownShape, entry.border);
  }

  let workspace: Workspace | undefined;
  for (const task of tasks) {
    const { entry, filter, costMs } = task;
    advance(`${entry.filter} on ${entry.image}, σ ${sigmaName(entry)}`, costMs, entry);
    await Promise.all([context.recover(), scorers.catchUp()]);
    let references: BatchReferences;
    let output: Image;
    let inside: Image;
    try {
      requireSomethingToBlur(entry, frame.image);
      if (workspace?.gpu !== context.gpu) workspace = await Workspace.open(context.gpu, frame);
      const rendered = await render(measuring, workspace, task);
      requireUntouchedOutside(task, rendered, frame.image);
      if (filter.target === "none") {
        recordOutcome(entry, NO_TARGET);
        continue;
      }
      references = shared.for(task);
      output = references.view(rendered);
      inside = cropTo(output, entry.region);
      recordScores(task, inside, references);
    } catch (error) {
      recordError(task, error);
      continue;
    }
    const slowScores = [recordOwnShapePsnr(task, inside, references)];
    if (!withoutSsim) slowScores.push(recordSsim(measuring, entry, inside, references));
    scorers.track(Promise.all(slowScores), inside.data.byteLength);
    await onScored?.({
      ...task,
      output,
      reference: idealFrame(entry, references),
      frame,
      workspace,
    });
  }
  workspace?.[Symbol.dispose]();
}

/** The whole frame that a faultless filter would draw. Outside a region, that is the input. */
function idealFrame({ border, region }: QualityCase, references: BatchReferences): Image {
  const blurred = references.at(border);
  return region ? composite(blurred, references.view(references.frame.image), region) : blurred;
}

/** Records how much a panel changed the outside of its region, and throws if that is more than rounding. */
function requireUntouchedOutside({ entry, plan }: QualityTask, output: Image, input: Image): void {
  const { region, format } = entry;
  if (!region) return;
  const { change, x, y } = changeOutside(output, asUploaded(input, format), region);
  entry.outsideChange = change;
  if (change <= roundingAllowance(plan)) return;
  throw new Error(
    `it changes the pixel at (${x}, ${y}) by ${Number(change.toPrecision(2))}, outside its ` +
      `region of ${sizeName(region)} at (${region.x}, ${region.y}): ` +
      'give its last pass a "scissor", or correct "region"',
  );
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
  const reference = cropTo(references.at(entry.border), entry.region);
  const { channels } = references;
  const outcome = {
    status: "ok",
    ...difference(output, reference),
    interiorPsnr: interiorPsnr(output, reference, entry, channels),
    ceilingPsnr: references.ceilingPsnrAt(entry),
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
  const reference = cropTo(references.at(entry.border), entry.region);
  entry.ssim = await scorers.ssim(output, reference, references.channels);
}

async function recordOwnShapePsnr(
  { entry, ownShape }: QualityTask,
  output: Image,
  references: BatchReferences,
): Promise<void> {
  if (!ownShape) return;
  const reference = cropTo(await references.ofShape(ownShape, entry.border), entry.region);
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
    psnr: difference(output, cropTo(references.at(border), entry.region), references.channels).psnr,
  })).sort((a, b) => b.psnr - a.psnr);
  return best!.psnr >= psnr + MUCH_BETTER_DB ? best : undefined;
}
