/**
 * Verdicts on predicted time: against the base's, and against a budget. A prediction follows from
 * counted work, so it is the same on every run and needs no statistics.
 *
 * @module
 */
import { isEqual } from "../../support/json.ts";
import { formatMs } from "../../support/numbers.ts";
import type { Profile } from "../predict/profile.ts";
import { blurName, type CaseIdentity, caseKey, subjectName } from "../results/case.ts";
import type { Check } from "../results/comparison.ts";
import type { Prediction, Results, TimingCase } from "../results/results.ts";
import type { Finding } from "./judge.ts";
import { canRun } from "./judge_status.ts";
import { judgeShowingLoss } from "./loosening.ts";
import { budgetMsOn, type GatePolicy } from "./policy.ts";

type Ruling = Pick<Check, "verdict" | "message" | "before" | "after" | "budgetMs">;
/** A predicted time, or why there is none. */
type Estimate = Pick<Prediction, "predictedMs" | "lowerBound" | "reason">;

/** A relative change smaller than this is the rounding of sums. */
const ROUNDING = 1e-9;

/** What a case's predictions share with its work and time, which may be of another size. */
export function blurAndScene(entry: CaseIdentity): string {
  return JSON.stringify([blurName({ ...entry, rounding: undefined }), entry.scene]);
}

/** Judges each of the head's cases on each profile. One that cannot run has a status instead. */
export function judgePredictions(
  [base, head]: readonly [Results, Results],
  profiles: readonly Profile[],
  policy: GatePolicy,
): Finding[] {
  const baseCases = runnableCases(base);
  const headCases = runnableCases(head);
  const findings: Finding[] = [];
  for (const profile of profiles) {
    const basePredictions = new Map(predictionsOn(base, profile).map((one) => [caseKey(one), one]));
    const headPredictions = Map.groupBy(predictionsOn(head, profile), blurAndScene);
    const absence = { reason: whyMissing(base, profile) };
    for (const [key, entry] of headCases) {
      const unpredicted = { ...entry, reason: whyMissing(head, profile) };
      for (const after of headPredictions.get(key) ?? [unpredicted]) {
        const before = basePredictions.get(caseKey(after)) ??
          (baseCases.has(key) ? absence : undefined);
        const subject = `${profile.name} at ${subjectName(after)}`;
        const about = { measure: "predicted", subject, profile: profile.name } as const;
        const change = judgeShowingLoss(
          policy,
          entry.filter,
          ({ predictedThreshold }) => judgeChange({ before, after }, profile, predictedThreshold),
        );
        findings.push({ entry, check: { ...about, ...change } });
        const budget = judgeShowingLoss(
          policy,
          entry.filter,
          ({ budgets }) => judgeBudget(after, profile, budgetMsOn(budgets, profile.name)),
        );
        if (budget.budgetMs === undefined) continue;
        findings.push({ entry, check: { ...about, ...budget, subject: `${subject}, budget` } });
      }
    }
  }
  return findings;
}

/** A note that says what the verdicts on predicted time rest on, if there are any. */
export function predictionNotes(profiles: readonly Profile[]): string[] {
  if (profiles.length === 0) return [];
  const names = profiles.map((profile) => `${profile.name} (${errorOf(profile)})`).join(", ");
  return [
    `Predicted times were not measured. They come from counted work and the rates of ${names}.`,
  ];
}

/** One timing case for each blur and scene that a run could run. */
function runnableCases({ timing, sceneTiming = [] }: Results): Map<string, TimingCase> {
  const cases = [...timing, ...sceneTiming].filter(canRun);
  return new Map(cases.map((entry) => [blurAndScene(entry), entry]));
}

/** Whether a run predicted with this very profile, and not another of its name. */
function hasProfile({ profiles = [] }: Results, profile: Profile): boolean {
  return profiles.some((own) => isEqual(own, profile));
}

function predictionsOn(run: Results, profile: Profile): Prediction[] {
  if (!hasProfile(run, profile)) return [];
  return run.predictions?.filter((prediction) => prediction.profile === profile.name) ?? [];
}

function whyMissing(run: Results, profile: Profile): string {
  if (hasProfile(run, profile)) return "its results have none for this case at this size";
  const hasNamesake = run.profiles?.some(({ name }) => name === profile.name);
  const cause = hasNamesake ? "with another version of" : "without";
  return `its results were made ${cause} the profile. Make them again with --profile`;
}

function errorOf({ kind, error }: Profile): string {
  if (kind === "lower-bound") return "peak rates only";
  if (!error) return "its error is unknown";
  const [median, worst] = [error.median, error.worst].map((share) => Math.round(100 * share));
  return `median error ${median}%, worst ${worst}%`;
}

/** Such as `0.812 ms`, or `at least 0.812 ms`. */
function timeText({ predictedMs, lowerBound }: Estimate): string {
  return `${lowerBound ? "at least " : ""}${formatMs(predictedMs!)} ms`;
}

function unpredicted(side: string, { reason = "no reason is given" }: Estimate): string {
  return `${side} has no predicted time: ${reason.replace(/\.$/, "")}.`;
}

/** Whether a case's predicted time grew. A new case has no `before`. */
function judgeChange(
  { before, after }: { before?: Estimate; after: Estimate },
  profile: Profile,
  thresholdPercent: number,
): Ruling {
  if (after.predictedMs === undefined) {
    return { verdict: "unjudged", message: unpredicted("The newer version", after) };
  }
  const error = `(${errorOf(profile)})`;
  const statement = `Predicted time is ${timeText(after)} ${error}.`;
  if (!before) return { verdict: "new", message: statement };
  if (before.predictedMs === undefined) {
    return { verdict: "unjudged", message: `${statement} ${unpredicted("The base", before)}` };
  }

  const times = { before: before.predictedMs, after: after.predictedMs };
  const limit = 1 + thresholdPercent / 100 + ROUNDING;
  const isWorse = times.after > times.before * limit;
  const change = `Predicted time went from ${timeText(before)} to ${timeText(after)} ${error}`;
  const lowerBound = after.lowerBound ?? before.lowerBound;
  // A lower bound above the base's full prediction shows a loss. No other bound shows anything.
  if (lowerBound && (before.lowerBound || !isWorse)) {
    return {
      verdict: "unjudged",
      message: `${change}. A lower bound decides nothing: ${lowerBound}.`,
    };
  }
  const isBetter = times.before > times.after * limit;
  if (!isWorse && !isBetter) {
    const isUnchanged = times.before === times.after;
    const message = isUnchanged
      ? statement
      : `${change}, within the threshold of ${thresholdPercent}%.`;
    return { verdict: "same", message, ...times };
  }
  const doubt = profile.error && isWithinError(times.after, times.before, profile)
    ? " That is within the error, so on the GPU itself it is too close to call."
    : "";
  const message = `${change}; the threshold is ${thresholdPercent}%.${doubt}`;
  return { verdict: isWorse ? "worse" : "better", message, ...times };
}

/** Whether a prediction that is off by the median error could be on the other side of `otherMs`. */
function isWithinError(predictedMs: number, otherMs: number, { error }: Profile): boolean {
  return !error || Math.abs(predictedMs - otherMs) <= error.median * otherMs;
}

/** Whether a predicted time fits its budget. With none, the ruling has no `budgetMs`. */
function judgeBudget(estimate: Estimate, profile: Profile, budgetMs: number | undefined): Ruling {
  if (budgetMs === undefined) return { verdict: "same", message: "It has no budget." };
  const { predictedMs, lowerBound } = estimate;
  const ruling = (verdict: Check["verdict"], message: string): Ruling => (
    { verdict, message, budgetMs, after: predictedMs }
  );
  const budget = `the budget of ${budgetMs} ms`;
  if (predictedMs === undefined) {
    return ruling("unjudged", `With no predicted time, ${budget} was not checked.`);
  }
  const isOver = predictedMs > budgetMs;
  const statement = `Predicted time is ${timeText(estimate)} (${errorOf(profile)}), ` +
    `${isOver ? "over" : "against"} ${budget}.`;
  if (lowerBound) {
    if (isOver) return ruling("worse", statement);
    return ruling("unjudged", `${statement} A lower bound cannot pass it: ${lowerBound}.`);
  }
  if (!isWithinError(predictedMs, budgetMs, profile)) {
    return ruling(isOver ? "worse" : "same", statement);
  }
  const doubt = "Given that error, it is too close to call: measure it on the GPU.";
  return ruling(isOver ? "worse" : "unsure", `${statement} ${doubt}`);
}
