import { prepare } from "../gpu/executor.ts";
import { type Frame, Workspace } from "../gpu/workspace.ts";
import type { Image } from "../image/image.ts";
import { findShape, type Shape } from "../image/shapes.ts";
import { exactBlur } from "./exact.ts";
import { difference, score } from "./metrics.ts";
import { missOf } from "./outcome.ts";
import { renderFinite, viewFor } from "./quality.ts";
import { TRUNCATE } from "./reference.ts";
import type { QualityCase } from "./results.ts";
import { type Job, type Schedule, type Setting, settle } from "./schedule.ts";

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
  /** Called once a case has its numbers. It must not throw, or leave work running. */
  onScored?(scored: Scored): Promise<void>;
}

/** Schedules a quality case for each filter, and lists them in `cases`. */
export function addQualityCases(schedule: Schedule, subject: Subject, cases: QualityCase[]): void {
  const { truncate, linear } = schedule.suite;
  const { width, height } = subject.setting;
  schedule.add(subject.setting, {
    frames: 1,
    ration: "quality",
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
  { name, setting: { sigma }, load, onScored }: Subject,
  jobs: Job<QualityCase>[],
  cases: QualityCase[],
): Promise<void> {
  const { lab, suite, options } = schedule;
  const frame = await load();
  const view = viewFor(frame.image);
  const references = new Map<Shape | undefined, Image>();
  const exact = (shape?: Shape): Image =>
    references.getOrInsertComputed(
      shape,
      () => view(exactBlur(frame, { sigma, shape, truncate: suite.truncate })),
    );
  let workspace: Workspace | undefined;
  for (const job of jobs) {
    const { entry, filter, plan, costMs } = job;
    schedule.advance(`${entry.filter} on ${name}, σ ${sigma}`, costMs);
    await lab.recover();
    const laterSigmas = onScored ? waitingBeside(entry, cases).map((later) => later.sigma) : [];
    let scored: Scored;
    try {
      if (workspace?.gpu !== lab.gpu) workspace = await Workspace.open(lab.gpu, frame);
      const output = view(await renderFinite(await (options.prepare ?? prepare)(workspace, plan)));
      const reference = exact(suite.shape);
      const own = !suite.shape && filter.shape && findShape(filter.shape);
      const extra = own ? { ownShapePsnr: difference(output, exact(own)).psnr } : {};
      settle(entry, { status: "ok", ...score(output, reference), ...extra });
      scored = { ...job, output, reference, frame, workspace, laterSigmas };
    } catch (error) {
      settle(entry, missOf(error));
      continue;
    }
    await onScored?.(scored);
  }
  workspace?.[Symbol.dispose]();
}

/** The cases that differ from one that is waiting to run only in σ, and are waiting too. */
function waitingBeside(entry: QualityCase, cases: QualityCase[]): QualityCase[] {
  const shared = ["filter", "image", "width", "height", "reason"] as const;
  return cases.filter((other) => other !== entry && shared.every((k) => other[k] === entry[k]));
}
