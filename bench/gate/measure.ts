/**
 * Measures two versions of a suite on one device, and compares them.
 *
 * @module
 */
import { DEFAULTS } from "../../support/defaults.ts";
import { reuseBaseParameters } from "../calibration/calibrate.ts";
import type { BenchContext } from "../context.ts";
import { ReferenceStore } from "../reference/store.ts";
import { blurName, settingsOf } from "../results/case.ts";
import type { ComparedPictures, Comparison } from "../results/comparison.ts";
import { recordOutcome, unmeasuredBy } from "../results/outcome.ts";
import { type AnyCase, casesOf, type Results, type TimingCase } from "../results/results.ts";
import type { OnProgress } from "../run/batch.ts";
import { planRun, type Run } from "../run/run.ts";
import { conclude, type Finding, judgeResults, qualityCases, timingPairs } from "./judge.ts";
import { MAY_BE_A_CLAMP } from "./judge_artefacts.ts";
import { judgePredictions, predictionNotes } from "./judge_predictions.ts";
import { IDENTICAL, judgeTimes } from "./judge_times.ts";
import { judgePictures } from "./picture/judge_pictures.ts";
import { containsNan } from "./picture/nan_footprint.ts";
import { Version } from "./picture/render.ts";
import { changedPictures, probePictures } from "./pictures.ts";
import type { GatePolicy } from "./policy.ts";
import type { Side } from "./side.ts";
import { allowTrades } from "./trades.ts";

/** A gate's verdicts, and pictures of each failure and of the cases whose quality moved. */
export interface GateOutcome {
  comparison: Comparison;
  pictures: ComparedPictures[];
  /** A case during which the device was lost. That is a fault of the GPU, and no verdict. */
  lost?: AnyCase;
}

/** What a gate compares. `problems` are why any of the head's plug-ins did not load. */
export interface Gate {
  sides: [base: Side, head: Side];
  policy: GatePolicy;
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
  await creditSmallerFootprints(context, sides, findings);
  const probed = await probePlugins(context, sides, head, policy, onProgress);
  const pictures = [...probed.pictures, ...await changedPictures(context, sides, findings)];
  findings.push(...probed.findings);
  const timeable = timeableCases(base, head);
  const onTiming = (done: number): void => onProgress?.("timing pairs", (2 + done) / STAGES);
  findings.push(...await judgeTimes(context, sides, timeable, policy, onTiming));

  const isIdentical = timeable.length > 0 && findings.every(showsNoChange) &&
    pluginsAreIdentical(sides, findings);
  const { profiles = [] } = headSide.suite;
  findings.push(...judgePredictions([base, head], profiles, policy));
  const traded = allowTrades(findings, { isSoftware: context.gpu.capabilities.software });
  const comparison = conclude(traded, policy, {
    judgesTime: true,
    identical: isIdentical ? true : undefined,
    base: {
      label: baseSide.label,
      environment: { ...base.environment, commit: null, dirty: false },
    },
    head: { label: headSide.label, environment: head.environment },
    notes: [...notes, ...probed.notes, ...predictionNotes(profiles)],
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

/** The `picture` verdicts of each plug-in that both sides have, listed under its first scored case. */
async function probePlugins(
  context: BenchContext,
  [baseSide, headSide]: Gate["sides"],
  results: Results,
  policy: GatePolicy,
  onProgress?: OnProgress,
): Promise<{ findings: Finding[]; pictures: ComparedPictures[]; notes: string[] }> {
  const findings: Finding[] = [];
  const pictures: ComparedPictures[] = [];
  const notes: string[] = [];
  for (const filter of headSide.suite.filters.filter(({ plugin }) => plugin)) {
    const base = Version.of(context, baseSide, filter.id);
    const cases = casesOf(results).filter((entry) => entry.filter === filter.id);
    const entry = cases.find(({ status }) => status === "ok") ?? cases[0];
    if (!base || !entry) continue;
    onProgress?.(`pictures of ${filter.id}`, 2 / STAGES, entry);
    const head = new Version(context, headSide, filter);
    try {
      const verdicts = await judgePictures(
        base,
        head,
        policy,
      );
      notes.push(...verdicts.notes);
      for (const { check, outputs } of verdicts.checks) {
        findings.push({ entry, check });
        if (!outputs || check.verdict !== "worse") continue;
        pictures.push({
          caseName: blurName(entry),
          measure: check.measure,
          subject: check.subject,
          ...probePictures(outputs),
        });
      }
    } catch (error) {
      const outcome = unmeasuredBy(error);
      if (outcome.reasonCode !== "device-lost") throw error;
      recordOutcome(entry, outcome);
      await context.recover();
    }
  }
  return { findings, pictures, notes };
}

/** Calls a smaller NaN footprint better, where it is measured not to come from a clamp. */
async function creditSmallerFootprints(
  context: BenchContext,
  sides: Gate["sides"],
  findings: readonly Finding[],
): Promise<void> {
  for (const { entry, check } of findings) {
    if (!check.message.endsWith(MAY_BE_A_CLAMP)) continue;
    const [base, head] = sides.map((side) => Version.of(context, side, entry.filter)!);
    const isGain = await containsNan(base!, head!, settingsOf(entry, "blur")).catch(() => false);
    if (!isGain) continue;
    check.verdict = "better";
    check.message = check.message.replace(MAY_BE_A_CLAMP, ".");
  }
}

/** Whether each plug-in is known to have the same sources on both sides, and was judged in full. */
function pluginsAreIdentical([base, head]: Gate["sides"], findings: readonly Finding[]): boolean {
  const digestIn = ({ suite }: Side, id: string): string | undefined =>
    suite.filters.find((filter) => filter.id === id)?.sourceDigest;
  const plugins = [...base.suite.filters, ...head.suite.filters].filter(({ plugin }) => plugin);
  return plugins.every(({ id }) =>
    digestIn(base, id) !== undefined && digestIn(base, id) === digestIn(head, id) &&
    !findings.some(({ entry, check }) => entry.filter === id && check.verdict === "unjudged")
  );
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
  if (check.verdict === "unjudged" || check.budgetMs !== undefined) return true;
  if (check.verdict !== "same") return false;
  return check.measure === "time" ? check.message === IDENTICAL : check.before === check.after;
}
