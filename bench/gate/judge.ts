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
} from "../results/comparison.ts";
import { UNTIMED, wasTooSlow } from "../results/outcome.ts";
import type { AnyCase, QualityCase, Results, TimingCase } from "../results/results.ts";
import { isFormula, WORK_MEASURES, WORK_NAMES, workNoise } from "../results/work_measures.ts";
import { judgeArtefacts } from "./judge_artefacts.ts";
import { acceptedReason, type Policy, type Thresholds, thresholdsFor } from "./policy.ts";

/** A check, with the entries that it was made from. */
export interface Finding {
  entry: AnyCase;
  check: Check;
}

/** One case on both sides. At least one of them has it. */
export interface Pair<Case> {
  subject: string;
  entry: Case;
  before?: Case;
  after?: Case;
}

function pairUp<Case extends AnyCase>(
  before: readonly Case[],
  after: readonly Case[],
): Pair<Case>[] {
  const pairs = new Map<string, Pair<Case>>();
  for (const [side, entries] of [["after", after], ["before", before]] as const) {
    for (const entry of entries) {
      const key = caseKey(entry);
      const subject = subjectName(entry);
      pairs.set(key, { subject, entry, ...pairs.get(key), [side]: entry });
    }
  }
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
  const change = changeOfSize(base, head);
  const { resized = [], paired = [] } = Object.groupBy(
    timingPairs(base, head),
    ({ entry }) => change && !entry.varying ? "resized" : "paired",
  );
  function judge<Case extends AnyCase>(
    pairs: Pair<Case>[],
    measure: (pair: Pair<Case>, thresholds: Thresholds) => Omit<Check, "subject"> | undefined,
  ): Finding[] {
    return pairs.flatMap((pair) =>
      [judgeStatus(pair, whyGone), measure(pair, thresholdsFor(policy, pair.entry.filter))]
        .flatMap((check) =>
          check ? { entry: pair.entry, check: { ...check, subject: pair.subject } } : []
        )
    );
  }
  return [
    ...judge(pairUp(qualityCases(base), qualityCases(head)), judgeQuality),
    ...judge(paired, judgeWork),
    ...judge(
      resized.flatMap(({ after, ...pair }) =>
        after ? { ...pair, after, before: withoutFailure(after) } : []
      ),
      () => ({
        measure: "work",
        verdict: "unjudged",
        message: `Work was not compared: ${change}.`,
      }),
    ),
    ...(head.artefacts ?? []).flatMap((entry) => {
      const before = base.artefacts?.filter(({ filter }) => filter === entry.filter) ?? [];
      return judgeArtefacts(before, entry, thresholdsFor(policy, entry.filter))
        .map((check) => ({ entry, check }));
    }),
  ];
}

/** Where neither run names a size, blurbench chose it, and another choice is no change in a filter. */
function changeOfSize(...runs: Results[]): string | undefined {
  const [before, after] = runs.map(({ settings, timing: [first] }) =>
    !settings?.size && first && sizeName(first)
  );
  return before && after && before !== after
    ? `one run was timed at ${before}, and the other at ${after}`
    : undefined;
}

/** Stands for a case that the base does not have at this size, so that only a failure counts. */
function withoutFailure(entry: TimingCase): TimingCase {
  return entry.status === "failed" ? { ...entry, ...UNTIMED } : entry;
}

/** Whether a case could run. One that was only left untimed or over budget could. */
function runs(entry: AnyCase): boolean {
  return entry.status === "ok" || entry.reasonCode === "untimed" || wasTooSlow(entry);
}

function judgeStatus(
  { before, after }: Pair<AnyCase>,
  whyGone: string,
): Omit<Check, "subject"> | undefined {
  const status = (verdict: Check["verdict"], message: string): Omit<Check, "subject"> => (
    { measure: "status", verdict, message: message.trim() }
  );
  if ([before, after].every((side) => !side || side.reasonCode === "not-applicable")) return;
  if (!after) {
    if (before!.status === "skipped" && !runs(before!)) return undefined;
    return status("worse", `The case vanished: it was removed or is no longer listed. ${whyGone}`);
  }
  if (after.status === "failed") {
    return before?.status === "failed"
      ? status("unjudged", `It fails, as it did before: ${after.reason}`)
      : status("worse", `It now fails: ${after.reason}`);
  }
  if (!before) {
    return status("new", runs(after) ? "A new case." : `A new case, skipped: ${after.reason}`);
  }
  if (runs(before) && !runs(after)) return status("worse", `It is now skipped: ${after.reason}`);
  if (!runs(before) && runs(after)) {
    return status("better", `It now runs. Before: ${before.reason}`);
  }
  return runs(after) ? undefined : status("unjudged", `It is skipped: ${after.reason}`);
}

function judgeQuality(
  pair: Pair<QualityCase>,
  { qualityTolerance, minPsnr }: Thresholds,
): Omit<Check, "subject"> | undefined {
  const before = pair.before?.psnr;
  const after = pair.after?.psnr;
  const quality = (verdict: Check["verdict"], message: string): Omit<Check, "subject"> => (
    { measure: "quality", verdict, message, before, after }
  );
  if (after === undefined) {
    const { reason, reasonCode, status } = pair.after ?? {};
    if (status !== "skipped" || reasonCode === "not-applicable") return undefined;
    const floor = minPsnr === undefined ? "" : `, so the floor of ${minPsnr} dB was not checked`;
    return quality("unjudged", `Not scored${floor}: ${reason}`);
  }
  const now = `${after.toFixed(2)} dB`;
  if (minPsnr !== undefined && after < minPsnr) {
    return quality("worse", `PSNR is ${now}, below the floor of ${minPsnr} dB.`);
  }
  if (before === undefined) {
    return pair.before && wasTooSlow(pair.before)
      ? quality("unjudged", `PSNR is ${now}, and the base's was not scored: ${pair.before.reason}`)
      : quality("new", `PSNR is ${now}.`);
  }
  const change = `from ${before.toFixed(2)} to ${now}`;
  if (before - after > qualityTolerance) {
    return quality("worse", `PSNR fell ${change}; the tolerance is ${qualityTolerance} dB.`);
  }
  return after - before > qualityTolerance
    ? quality("better", `PSNR rose ${change}.`)
    : quality("same", `PSNR is ${now}.`);
}

function judgeWork(
  { before, after }: Pair<TimingCase>,
  { workTolerance }: Thresholds,
): Omit<Check, "subject"> | undefined {
  if (!before || !after || !runs(before) || !runs(after)) return undefined;
  if (!before.work || !after.work) {
    const { reason, reasonCode } = after.work ? before : after;
    const why = wasTooSlow({ reasonCode }) ? reason : "blurbench cannot follow its shader's reads";
    return { measure: "work", verdict: "unjudged", message: `Work was not counted: ${why}` };
  }
  const [grew, fell]: [string[], string[]] = [[], []];
  for (const key of WORK_NAMES) {
    const name = WORK_MEASURES[key].title.toLowerCase().replace(" per ", " a ");
    const was = before.work[key];
    const now = after.work[key];
    if (was === undefined || now === undefined) continue;
    if (isFormula(key, before) !== isFormula(key, after)) continue;
    const noise = workNoise(key, after);
    const change = `from ${Number(was.toFixed(4))} to ${Number(now.toFixed(4))}`;
    if (now > was * (1 + Math.max(noise, workTolerance / 100))) grew.push(`${name} grew ${change}`);
    else if (now < was * (1 - noise)) fell.push(`${name} fell ${change}`);
  }
  if (
    grew.length === 0 &&
    isFormula("samplesPerPixel", before) !== isFormula("samplesPerPixel", after)
  ) {
    const message = "One side's reads and writes came from a formula, so they were not compared.";
    return { measure: "work", verdict: "unjudged", message };
  }
  const verdict = grew.length > 0 ? "worse" : fell.length > 0 ? "better" : "same";
  const changes = [...grew, ...fell].join(", ") || "no count grew beyond its tolerance";
  return { measure: "work", verdict, message: `Work: ${changes}.` };
}

/** Groups findings into cases, applies the policy's acceptances, and passes or fails. */
export function conclude(
  findings: readonly Finding[],
  policy: Policy,
  { judgesTime, ...about }: Pick<Comparison, "base" | "head" | "notes" | "identical"> & {
    judgesTime: boolean;
  },
): Comparison {
  const cases = [...Map.groupBy(findings, ({ entry }) => blurName(entry))]
    .map(([name, group]): ComparedCase => {
      const { filter } = group[0]!.entry;
      const checks = group.map(({ check }) =>
        isRegression(check)
          ? { ...check, accepted: acceptedReason(policy, filter, check.measure) }
          : check
      );
      return { name, filter, checks };
    });
  const isOpen = ({ measure, verdict }: Check): boolean =>
    (verdict === "unsure" || verdict === "unjudged") && (judgesTime || measure !== "time");
  const notJudged = cases.filter(({ checks }) => checks.some(isOpen)).length;
  const { strict } = policy;
  const passed = !cases.some(({ checks }) => checks.some(isRegression)) &&
    !(strict && notJudged > 0);
  return { schemaVersion: 1, passed, notJudged, strict, ...about, cases };
}
