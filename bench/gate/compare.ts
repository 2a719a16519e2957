import { formatMs } from "../../support/numbers.ts";
import type { Check, Comparison } from "../results/comparison.ts";
import { timeBounds } from "../results/fastest.ts";
import type { Environment, Results, TimingCase } from "../results/results.ts";
import { conclude, judgeResults, timingPairs } from "./judge.ts";
import { type Policy, thresholdsFor } from "./policy.ts";

/** Results, and what to call them. */
export interface LabelledResults {
  label: string;
  results: Results;
}

function machineKey({ adapter, cpu, os, deno, browser }: Environment): string {
  return JSON.stringify([adapter, cpu, os, deno, browser]);
}

/**
 * Compares stored results. Quality, work and artefacts can fail; time cannot, because two runs of unchanged
 * code on one shared machine can differ twofold.
 */
export function compareStored(
  base: LabelledResults,
  head: LabelledResults,
  policy: Policy,
  whyGone?: string,
): Comparison {
  const sameMachine = machineKey(base.results.environment) === machineKey(head.results.environment);
  const findings = judgeResults(base.results, head.results, policy, whyGone);
  for (const { entry, subject, before, after } of timingPairs(base.results, head.results)) {
    if (!before?.timeMs || !after?.work) continue;
    const { timeThreshold } = thresholdsFor(policy, entry.filter);
    const check = judgeStoredTime(before.timeMs, after.timeMs, sameMachine, timeThreshold);
    findings.push({ entry, check: { measure: "time", subject, ...check } });
  }
  const note = sameMachine
    ? "Stored times never fail a comparison, since a machine drifts between runs."
    : "Time is not judged: these results come from different environments. Another adapter also " +
      "rounds differently, which can move PSNR, and spreading filters plan for the kind of adapter.";
  return conclude(findings, policy, {
    base: { label: base.label, environment: base.results.environment },
    head: { label: head.label, environment: head.results.environment },
    judgesTime: false,
    notes: [`${note} Use gate --base to judge time.`],
  });
}

function judgeStoredTime(
  before: NonNullable<TimingCase["timeMs"]>,
  after: TimingCase["timeMs"],
  sameMachine: boolean,
  thresholdPercent: number,
): Omit<Check, "measure" | "subject"> {
  if (!sameMachine) return { verdict: "unjudged", message: "The environments differ." };
  if (!after) return { verdict: "unjudged", message: "It was not timed again." };
  const limit = 1 + thresholdPercent / 100;
  const base = timeBounds(before);
  const head = timeBounds(after);
  const same = head.high < limit * base.low && base.high < limit * head.low;
  const isOneFrame = [before, after].some(({ samples }) => samples.length === 1);
  const caveat = isOneFrame ? " A time from one frame has no interval." : "";
  return {
    verdict: same ? "same" : "unsure",
    message: `${formatMs(before.median)} ms, then ${
      formatMs(after.median)
    } ms, in separate runs.${caveat}`,
    before: before.median,
    after: after.median,
  };
}
