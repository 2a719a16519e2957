import { prepare } from "../gpu/executor.ts";
import { type Frame, Workspace } from "../gpu/workspace.ts";
import type { Image } from "../image/image.ts";
import { findShape, type Shape } from "../image/shapes.ts";
import { exactBlur } from "./exact.ts";
import { difference } from "./metrics.ts";
import { missOf } from "./outcome.ts";
import { renderFinite, viewFor } from "./quality.ts";
import { MAX_RATIONED_SHAPE_SIGMA } from "./ration.ts";
import { TRUNCATE } from "./reference.ts";
import type { QualityCase } from "./results.ts";
import { type Job, type Schedule, type Setting, settle } from "./schedule.ts";
import type { Scorers } from "./scorers.ts";

/** What the CPU spends on a pixel of a quality case, for the time-left estimate only. */
const SCORING_MS_PER_PIXEL = 2e-4;

/** A case that has been scored, with both images as they were scored. */
export interface Scored extends Job<QualityCase> {
  output: Image;
  reference: Image;
  frame: Frame;
  workspace: Workspace;
  /** Each σ at which the filter is yet to be scored on this subject. */
  laterSigmas: number[];
}

/** An image or a scene to score every filter on. */
export interface Subject {
  name: string;
  setting: Setting;
  load(): Promise<Frame>;
  /** Called once a case has its PSNR. It must not throw, or leave work running. */
  onScored?(scored: Scored): Promise<void>;
}

/** Schedules a quality case for each filter, and lists them in `cases`. */
export function addQualityCases(schedule: Schedule, subject: Subject, cases: QualityCase[]): void {
  const { truncate, linear } = schedule.suite;
  const { width, height } = subject.setting;
  schedule.add(subject.setting, {
    frames: 1,
    ration: subject.name === schedule.suite.images[0]?.name ? "firstImage" : "otherImage",
    extraMs: 30 + SCORING_MS_PER_PIXEL * width * height,
    list(common) {
      const entry: QualityCase = { ...common, image: subject.name };
      if (truncate !== TRUNCATE) entry.truncate = truncate;
      if (linear) entry.linear = true;
      cases.push(entry);
      return entry;
    },
  }, (jobs) => scoreAll(schedule, subject, jobs, cases));
}

async function scoreAll(
  schedule: Schedule,
  { name, setting, load, onScored }: Subject,
  jobs: Job<QualityCase>[],
  cases: QualityCase[],
): Promise<void> {
  const { lab, suite, options, scorers } = schedule;
  const { sigma } = setting;
  const frame = await load();
  const view = viewFor(frame.image);
  const compute = (shape = suite.shape): Image =>
    view(exactBlur(frame, { sigma, shape, truncate: suite.truncate }));

  // Started first, so that they are ready by the time that their filters are.
  const ownShapes = new Map(jobs.map((job) => [job, ownShapeOf(schedule, job)]));
  const exactShapes = new Map(
    [...new Set(ownShapes.values())].filter((shape) => shape !== undefined).map((shape) => [
      shape,
      frame.blurMap
        ? Promise.resolve(compute(shape))
        : scorers.shapeReference(frame.image, shape.kernel(sigma)).then(view),
    ]),
  );
  const key = JSON.stringify([name, setting, frame.format]);
  const reference = options.references?.get(key, compute) ?? compute();

  for (const exact of exactShapes.values()) schedule.inBackground(exact.then(() => {}));
  let workspace: Workspace | undefined;
  for (const job of jobs) {
    const { entry, plan, costMs } = job;
    schedule.advance(`${entry.filter} on ${name}, σ ${sigma}`, costMs);
    await Promise.all([lab.recover(), scorers.catchUp()]);
    const laterSigmas = onScored ? waitingBeside(entry, cases).map((later) => later.sigma) : [];
    let scored: Scored;
    try {
      if (workspace?.gpu !== lab.gpu) workspace = await Workspace.open(lab.gpu, frame);
      const output = view(await renderFinite(await (options.prepare ?? prepare)(workspace, plan)));
      settle(entry, { status: "ok", ...difference(output, reference) });
      scored = { ...job, output, reference, frame, workspace, laterSigmas };
    } catch (error) {
      settle(entry, missOf(error));
      continue;
    }
    schedule.inBackground(finishScores(scorers, scored, exactShapes.get(ownShapes.get(job)!)));
    await onScored?.(scored);
  }
  workspace?.[Symbol.dispose]();
}

/** The shape that a case is also scored against, if any. */
function ownShapeOf(schedule: Schedule, { filter, entry }: Job<QualityCase>): Shape | undefined {
  const rationed = schedule.isRationed(filter) && entry.sigma > MAX_RATIONED_SHAPE_SIGMA;
  return schedule.suite.shape || rationed || !filter.shape ? undefined : findShape(filter.shape);
}

/** Adds the scores that are worked out on other threads. */
function finishScores(
  scorers: Scorers,
  { entry, output, reference }: Scored,
  exactShape?: Promise<Image>,
): Promise<unknown> {
  return Promise.all([
    scorers.ssim(output, reference).then((ssim) => entry.ssim = ssim),
    exactShape && againstShape(entry, output, exactShape),
  ]);
}

async function againstShape(
  entry: QualityCase,
  output: Image,
  exact: Promise<Image>,
): Promise<void> {
  entry.ownShapePsnr = difference(output, await exact).psnr;
}

/** The cases that differ from one that is waiting to run only in σ, and are waiting too. */
function waitingBeside(entry: QualityCase, cases: QualityCase[]): QualityCase[] {
  const shared = ["filter", "image", "width", "height", "reason"] as const;
  return cases.filter((other) => other !== entry && shared.every((k) => other[k] === entry[k]));
}
