import { requireWholeLoops } from "../../gpu/counting/count.ts";
import { prepare } from "../../gpu/executor.ts";
import { forgetPipelinesOfOtherBlurs } from "../../gpu/pipelines.ts";
import type { Program } from "../../gpu/program.ts";
import { type Frame, Workspace } from "../../gpu/workspace.ts";
import { BORDERS } from "../../image/border.ts";
import { asUploaded, FORMAT_FACTS } from "../../image/formats.ts";
import { type Image, sizeName } from "../../image/image.ts";
import { sigmaName } from "../../image/sigma.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { alphaPsnr, difference, interiorPsnr } from "../metrics/psnr.ts";
import { changeOutside, composite, cropTo, roundingAllowance } from "../panel/region.ts";
import { labelsOf } from "../results/case.ts";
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

/** Scratch textures are let go once they exceed both this many texels and this many frames. */
const MAX_SCRATCH = { texels: 2 ** 22, frames: 6 };

/** Renders each task on the batch's frame, and scores it against the exact result. */
export async function scoreCases(
  measuring: Measuring,
  batch: QualityBatch,
  tasks: QualityTask[],
): Promise<void> {
  using scorer = new BatchScorer(measuring, { ...batch, frame: await batch.load() }, tasks);
  for (const task of tasks) {
    if (!task.timing) await scorer.measure(task);
  }
  const timed = tasks.filter(({ timing }) => timing);
  if (timed.length > 0) await scorer.measureTimed(timed);
}

/** Renders and scores cases on one frame. */
export class BatchScorer implements Disposable {
  readonly #shared: BatchReferences;
  #workspace?: Workspace;

  constructor(
    readonly measuring: Measuring,
    readonly batch: Pick<QualityBatch, "onScored" | "withoutSsim"> & { frame: Frame },
    tasks: readonly QualityTask[],
  ) {
    const { entry: first } = tasks[0]!;
    forgetPipelinesOfOtherBlurs(measuring.context.gpu, labelsOf(first, "blur").join());
    this.#shared = new BatchReferences(measuring, batch.frame, first);
    // Started first, so that they are ready by the time that their filters are.
    for (const task of tasks) {
      const { ownShape, entry, filter } = task;
      const isShared = !entry.ownRamp && filter.target !== "none";
      if (ownShape && isShared) this.#shared.for(task).ofShape(ownShape, entry.border);
    }
  }

  /** Renders and scores one case. */
  async measure(task: QualityTask): Promise<void> {
    this.#announce(task, task.costMs);
    const rendered = await this.#withProgram(task, renderFinite);
    if (rendered) await this.#score(task, rendered);
  }

  /**
   * Measures cases whose frames are also timed. Other threads must stop for those frames, so all
   * are compiled before the first, and scored after the last.
   */
  async measureTimed(tasks: readonly QualityTask[]): Promise<void> {
    const { context, background } = this.measuring;
    const compiled: QualityTask[] = [];
    for (const task of tasks) {
      this.#announce(task, 0);
      await this.#withProgram(task, async (program) => {
        await program.prime();
        compiled.push(task);
      });
    }
    const outputs = new Map<QualityTask, Image | undefined>();
    await background.alone(async () => {
      for (const task of compiled) {
        this.#announce(task, task.costMs);
        const render = (program: Program): Promise<Image> =>
          renderTimed(context, program, task.timing!);
        outputs.set(task, await this.#withProgram(task, render));
      }
    });
    for (const [task, rendered] of outputs) {
      this.#announce(task, 0);
      if (rendered) await this.#score(task, rendered);
    }
  }

  #announce({ entry }: QualityTask, costMs: number): void {
    this.measuring.advance(
      `${entry.filter} on ${entry.image}, σ ${sigmaName(entry)}`,
      costMs,
      entry,
    );
  }

  /** What `use` makes of a task's program. An error becomes the task's outcome. */
  async #withProgram<T>(
    task: QualityTask,
    use: (program: Program) => Promise<T>,
  ): Promise<T | undefined> {
    const { context, background, prepare: compile = prepare } = this.measuring;
    const { frame } = this.batch;
    await Promise.all([context.recover(), background.scorers.catchUp()]);
    try {
      requireSomethingToBlur(task.entry, frame.image);
      const workspace = await this.#openWorkspace();
      await requireWholeLoops(workspace, task.plan);
      return await use(await compile(workspace, task.plan));
    } catch (error) {
      recordError(task, error);
    }
  }

  /** The frame on the GPU. It is uploaded again if the device was lost, or scratch has piled up. */
  async #openWorkspace(): Promise<Workspace> {
    const { gpu } = this.measuring.context;
    const last = this.#workspace;
    if (last?.gpu === gpu) {
      const maxTexels = Math.max(MAX_SCRATCH.texels, MAX_SCRATCH.frames * last.width * last.height);
      if (last.scratchTexels <= maxTexels) return last;
      last[Symbol.dispose]();
    }
    this.#workspace = undefined;
    this.#workspace = await Workspace.open(gpu, this.batch.frame);
    return this.#workspace;
  }

  async #score(task: QualityTask, rendered: Image): Promise<void> {
    const { measuring, batch: { frame, onScored, withoutSsim } } = this;
    const { entry, filter } = task;
    let references: BatchReferences;
    let output: Image;
    let inside: Image;
    try {
      requireUntouchedOutside(task, rendered, frame.image);
      if (filter.target === "none") return recordOutcome(entry, NO_TARGET);
      references = this.#shared.for(task);
      output = references.view(rendered);
      inside = cropTo(output, entry.region);
      recordScores(task, inside, references);
    } catch (error) {
      return recordError(task, error);
    }
    const slowScores = [recordOwnShapePsnr(task, inside, references)];
    if (!withoutSsim) slowScores.push(recordSsim(measuring, entry, inside, references));
    measuring.background.scorers.track(Promise.all(slowScores), inside.data.byteLength);
    const reference = idealFrame(entry, references);
    await onScored?.({ ...task, output, reference, frame, workspace: this.#workspace! });
  }

  [Symbol.dispose](): void {
    this.#workspace?.[Symbol.dispose]();
  }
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
  { background: { scorers } }: Measuring,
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
