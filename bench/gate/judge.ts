/**
 * Verdicts on two sets of results: which cases ran, their quality, work and artefacts.
 *
 * @module
 */
import { sizeName } from "../../image/image.ts";
import { blurName, caseKey, subjectName } from "../results/case.ts";
import {
  type Check,
  type ComparedCase,
  type Comparison,
  isRegression,
  type Verdict,
} from "../results/comparison.ts";
import { UNTIMED, wasTooSlow } from "../results/outcome.ts";
import type { AnyCase, QualityCase, Results, TimingCase } from "../results/results.ts";
import { isFormula, WORK_MEASURES, WORK_NAMES, workNoise } from "../results/work_measures.ts";
import { judgeArtefacts } from "./judge_artefacts.ts";
import { judgeQuality } from "./judge_quality.ts";
import { acceptedReason, type Policy, type Thresholds, thresholdsFor } from "./policy.ts";

/** A check, with the entries that it was made from. */
export interface Finding {
  entry: AnyCase;
  check: Check;
}

/** One case on both sides. At least one of them has it. */
export interface Pair<Case> {
  subject: string;
  /** The head's case, or the base's where it vanished. */
  entry: Case;
  before?: Case;
  after?: Case;
}

/** A check that has yet to be told what it was measured on. */
type Judgement = Omit<Check, "subject">;

/** The head's cases in order, each with the base's, and then those that only the base has. */
function pairUp<Case extends AnyCase>(base: readonly Case[], head: readonly Case[]): Pair<Case>[] {
  const pairs = new Map<string, Pair<Case>>();
  function pairFor(entry: Case): Pair<Case> {
    const key = caseKey(entry);
    if (!pairs.has(key)) pairs.set(key, { subject: subjectName(entry), entry });
    return pairs.get(key)!;
  }
  for (const entry of head) pairFor(entry).after = entry;
  for (const entry of base) pairFor(entry).before = entry;
  return [...pairs.values()];
}

/** The timing cases of two runs, side by side. */
export function timingPairs(base: Results, head: Results): Pair<TimingCase>[] {
  const casesIn = (run: Results): TimingCase[] => [...run.timing, ...run.sceneTiming ?? []];
  return pairUp(casesIn(base), casesIn(head));
}

/** A run's quality cases, on images and on scenes. */
export function qualityCases(run: Results): QualityCase[] {
  return [...run.quality, ...run.sceneQuality ?? []];
}

/** Judges all but time. `whyGone` is added to the message of a case that vanished. */
export function judgeResults(
  base: Results,
  head: Results,
  policy: Policy,
  whyGone = "",
): Finding[] {
  const findings: Finding[] = [];
  function record(pair: Pair<AnyCase>, ...judgements: (Judgement | undefined)[]): void {
    const { entry, subject } = pair;
    for (const judgement of [judgeStatus(pair, whyGone), ...judgements]) {
      if (judgement) findings.push({ entry, check: { ...judgement, subject } });
    }
  }

  for (const pair of pairUp(qualityCases(base), qualityCases(head))) {
    record(pair, ...judgeQuality(pair, thresholdsFor(policy, pair.entry.filter)));
  }

  const sizeChange = changeOfSize(base, head);
  const { resized = [], comparable = [] } = Object.groupBy(
    timingPairs(base, head),
    ({ entry }) => sizeChange && !entry.varying ? "resized" : "comparable",
  );
  for (const pair of comparable) {
    record(pair, judgeWork(pair, thresholdsFor(policy, pair.entry.filter)));
  }
  for (const pair of resized) {
    if (!pair.after) continue;
    const notCompared = workVerdict("unjudged", `Work was not compared: ${sizeChange}.`);
    record({ ...pair, before: withoutFailure(pair.after) }, notCompared);
  }

  return [...findings, ...artefactFindings(base, head, policy)];
}

function artefactFindings(base: Results, head: Results, policy: Policy): Finding[] {
  return (head.artefacts ?? []).flatMap((entry) => {
    const before = base.artefacts?.filter(({ filter }) => filter === entry.filter) ?? [];
    const checks = judgeArtefacts(before, entry, thresholdsFor(policy, entry.filter));
    return checks.map((check) => ({ entry, check }));
  });
}

/** How the size that blurbench chose differs between two runs, which is no change in a filter. */
function changeOfSize(base: Results, head: Results): string | undefined {
  const before = automaticSize(base);
  const after = automaticSize(head);
  if (!before || !after || before === after) return undefined;
  return `one run was timed at ${before}, and the other at ${after}`;
}

/** The size that a run was timed at, if it named none and blurbench chose. */
function automaticSize({ settings, timing: [first] }: Results): string | undefined {
  if (settings?.size || !first) return undefined;
  return sizeName(first);
}

/** Stands for a case that the base does not have at this size, so that only a failure counts. */
function withoutFailure(entry: TimingCase): TimingCase {
  return entry.status === "failed" ? { ...entry, ...UNTIMED } : entry;
}

/** Whether a case could run. One that was only left untimed or over budget could. */
function canRun(entry: AnyCase): boolean {
  return entry.status === "ok" || entry.reasonCode === "untimed" || wasTooSlow(entry);
}

function statusVerdict(verdict: Verdict, message: string): Judgement {
  return { measure: "status", verdict, message: message.trim() };
}

function judgeStatus({ before, after }: Pair<AnyCase>, whyGone: string): Judgement | undefined {
  const applies = [before, after].some((side) => side && side.reasonCode !== "not-applicable");
  if (!applies) return undefined;
  if (!after) {
    const neverRan = before!.status === "skipped" && !canRun(before!);
    if (neverRan) return undefined;
    return statusVerdict(
      "worse",
      `The case vanished: it was removed or is no longer listed. ${whyGone}`,
    );
  }
  if (after.status === "failed") {
    return before?.status === "failed"
      ? statusVerdict("unjudged", `It fails, as it did before: ${after.reason}`)
      : statusVerdict("worse", `It now fails: ${after.reason}`);
  }
  if (!before) {
    return statusVerdict(
      "new",
      canRun(after) ? "A new case." : `A new case, skipped: ${after.reason}`,
    );
  }
  if (canRun(after)) {
    if (canRun(before)) return undefined;
    return statusVerdict("better", `It now runs. Before: ${before.reason}`);
  }
  return canRun(before)
    ? statusVerdict("worse", `It is now skipped: ${after.reason}`)
    : statusVerdict("unjudged", `It is skipped: ${after.reason}`);
}

function workVerdict(verdict: Verdict, message: string): Judgement {
  return { measure: "work", verdict, message };
}

function judgeWork(
  { before, after }: Pair<TimingCase>,
  { workTolerance }: Thresholds,
): Judgement | undefined {
  if (!before || !after || !canRun(before) || !canRun(after)) return undefined;
  if (!before.work || !after.work) {
    const uncounted = after.work ? before : after;
    const why = wasTooSlow(uncounted)
      ? uncounted.reason
      : "blurbench cannot follow its shader's reads";
    return workVerdict("unjudged", `Work was not counted: ${why}`);
  }
  const { grew, fell } = workChanges(before, after, workTolerance);
  if (grew.length > 0) return workVerdict("worse", `Work: ${[...grew, ...fell].join(", ")}.`);
  if (isFormula("samplesPerPixel", before) !== isFormula("samplesPerPixel", after)) {
    const message = "One side's reads and writes came from a formula, so they were not compared.";
    return workVerdict("unjudged", message);
  }
  if (fell.length > 0) return workVerdict("better", `Work: ${fell.join(", ")}.`);
  return workVerdict("same", "Work: no count grew beyond its tolerance.");
}

/** In words, each count that grew beyond the tolerance, and each that fell beyond its noise. */
function workChanges(
  before: TimingCase,
  after: TimingCase,
  tolerancePercent: number,
): { grew: string[]; fell: string[] } {
  const grew: string[] = [];
  const fell: string[] = [];
  for (const name of WORK_NAMES) {
    const oldCount = before.work?.[name];
    const newCount = after.work?.[name];
    if (oldCount === undefined || newCount === undefined) continue;
    if (isFormula(name, before) !== isFormula(name, after)) continue;
    const noise = workNoise(name, after);
    const allowedGrowth = Math.max(noise, tolerancePercent / 100);
    const words = WORK_MEASURES[name].title.toLowerCase().replace(" per ", " a ");
    const change = `from ${Number(oldCount.toFixed(4))} to ${Number(newCount.toFixed(4))}`;
    if (newCount > oldCount * (1 + allowedGrowth)) grew.push(`${words} grew ${change}`);
    else if (newCount < oldCount * (1 - noise)) fell.push(`${words} fell ${change}`);
  }
  return { grew, fell };
}

/** Groups findings into cases, applies the policy's acceptances, and passes or fails. */
export function conclude(
  findings: readonly Finding[],
  policy: Policy,
  { judgesTime, ...about }: Pick<Comparison, "base" | "head" | "notes" | "identical"> & {
    judgesTime: boolean;
  },
): Comparison {
  const findingsByBlur = Map.groupBy(findings, ({ entry }) => blurName(entry));
  const cases = [...findingsByBlur].map(([name, group]): ComparedCase => {
    const { filter } = group[0]!.entry;
    return {
      name,
      filter,
      checks: group.map(({ check }) => withAcceptance(check, filter, policy)),
    };
  });
  const notJudged =
    cases.filter(({ checks }) => checks.some((check) => lacksVerdict(check, judgesTime))).length;
  const { strict } = policy;
  const regressed = cases.some(({ checks }) => checks.some(isRegression));
  const failsStrictly = strict && notJudged > 0;
  const passed = !regressed && !failsStrictly;
  return { schemaVersion: 1, passed, notJudged, strict, ...about, cases };
}

/** A check with the policy's reason for accepting it, if it is a regression and there is one. */
function withAcceptance(check: Check, filter: string, policy: Policy): Check {
  if (!isRegression(check)) return check;
  return { ...check, accepted: acceptedReason(policy, filter, check.measure) };
}

/** Whether a check should have been decided, and was not. */
function lacksVerdict({ measure, verdict }: Check, judgesTime: boolean): boolean {
  if (measure === "time" && !judgesTime) return false;
  return verdict === "unsure" || verdict === "unjudged";
}
