/**
 * Measures two versions of a suite on one device, and compares them.
 *
 * @module
 */
import { DEFAULTS } from "../../support/defaults.ts";
import { reuseBaseParameters } from "../calibration/calibrate.ts";
import type { BenchContext } from "../context.ts";
import { ReferenceStore } from "../reference/store.ts";
import { blurName } from "../results/case.ts";
import type { ComparedPictures, Comparison } from "../results/comparison.ts";
import { type AnyCase, casesOf, type Results, type TimingCase } from "../results/results.ts";
import type { OnProgress } from "../run/batch.ts";
import { planRun, type Run } from "../run/run.ts";
import { conclude, type Finding, judgeResults, qualityCases, timingPairs } from "./judge.ts";
import { IDENTICAL, judgeTimes } from "./judge_times.ts";
import { changedPictures } from "./pictures.ts";
import type { Policy } from "./policy.ts";
import type { Side } from "./side.ts";

/** A gate's verdicts, and pictures of the cases whose quality moved. */
export interface GateOutcome {
  comparison: Comparison;
  pictures: ComparedPictures[];
  /** A case during which the device was lost. That is a fault of the GPU, and no verdict. */
  lost?: AnyCase;
}

/** What a gate compares. `problems` are why any of the head's plug-ins did not load. */
export interface Gate {
  sides: [base: Side, head: Side];
  policy: Policy;
  problems: string[];
  notes: string[];
}

/** A case of some runs during which the device was lost. */
export function lostCase(...runs: Results[]): AnyCase | undefined {
  return runs.flatMap(casesOf).find(({ reasonCode }) => reasonCode === "device-lost");
}

/** Progress has three equal stages: the base's run, the head's, and timing in pairs. */
const STAGES = 3;

/** Measures both sides, and judges every case. */
export async function measureGate(
  context: BenchContext,
  { sides, policy, problems, notes }: Gate,
  onProgress?: OnProgress,
): Promise<GateOutcome> {
  const [baseSide, headSide] = sides;
  const [base, head] = await measureUntimed(context, sides, onProgress);
  await context.recover();

  const findings = judgeResults(base, head, policy, problems.join(" "));
  const pictures = await changedPictures(context, sides, findings);
  const timeable = timeableCases(base, head);
  const onTiming = (done: number): void => onProgress?.("timing pairs", (2 + done) / STAGES);
  findings.push(...await judgeTimes(context, sides, timeable, policy, onTiming));

  const isIdentical = timeable.length > 0 && findings.every(showsNoChange);
  const comparison = conclude(findings, policy, {
    judgesTime: true,
    identical: isIdentical ? true : undefined,
    base: {
      label: baseSide.label,
      environment: { ...base.environment, commit: null, dirty: false },
    },
    head: { label: headSide.label, environment: head.environment },
    notes,
  });
  return { comparison, pictures, lost: lostCase(base, head) };
}

/** Each side's quality, work and artefacts. */
async function measureUntimed(
  context: BenchContext,
  [base, head]: Gate["sides"],
  onProgress?: OnProgress,
): Promise<[base: Results, head: Results]> {
  reuseBaseParameters(head.suite.filters, base.suite.filters);
  const timedSize = context.gpu.capabilities.software ? DEFAULTS.softwareSize : DEFAULTS.size;
  const references = new ReferenceStore();
  const plan = ({ suite, prepare }: Side): Promise<Run> =>
    planRun(context, suite, { untimed: true, timedSize, prepare, references });
  const baseRun = await plan(base);
  const headRun = await plan(head);
  for (const [stage, run] of [baseRun, headRun].entries()) {
    await run.measure((label, done, entry) => onProgress?.(label, (stage + done) / STAGES, entry));
  }
  return [baseRun.results, headRun.results];
}

/** The timing cases that can run on both sides, and whose blur failed on no image. */
function timeableCases(base: Results, head: Results): TimingCase[] {
  const failed = [base, head].flatMap(qualityCases).filter(({ status }) => status === "failed");
  // A gate's timing cases have no rounding.
  const brokenBlurs = new Set(failed.map((entry) => blurName({ ...entry, rounding: undefined })));
  return timingPairs(base, head)
    .filter(({ before, after }) =>
      before?.reasonCode === "untimed" && after?.reasonCode === "untimed"
    )
    .map(({ entry }) => entry)
    .filter((entry) => !brokenBlurs.has(blurName(entry)));
}

/** Whether a finding gives no sign that the sides differ, even within a tolerance. */
function showsNoChange({ check }: Finding): boolean {
  if (check.verdict === "unjudged") return true;
  if (check.verdict !== "same") return false;
  return check.measure === "time" ? check.message === IDENTICAL : check.before === check.after;
}
