import { DEFAULTS } from "../../support/defaults.ts";
import { formatMs, unique } from "../../support/numbers.ts";
import type { Profile } from "../predict/profile.ts";
import type { Check, Compared, Comparison } from "../results/comparison.ts";
import { timeBounds } from "../results/fastest.ts";
import type { Environment, Results, TimingCase } from "../results/results.ts";
import { conclude, judgeResults, qualityCases, timingPairs } from "./judge.ts";
import { judgePredictions, predictionNotes } from "./judge_predictions.ts";
import { type GatePolicy, thresholdsFor } from "./policy.ts";
import { builtInFilter } from "../results/own_filters.ts";
import { excuseRetuned } from "./retuned.ts";
import { allowTrades } from "./trades.ts";

/** Results, and what to call them. */
export interface LabelledResults {
  label: string;
  results: Results;
}

function machineKey({ adapter, cpu, os, deno, browser }: Environment): string {
  return JSON.stringify([adapter, cpu, os, deno, browser]);
}

/**
 * Compares stored results. Quality, work, artefacts and the predictions for `profiles` can fail; time
 * cannot, because two runs of unchanged code on one shared machine can differ twofold.
 */
export function compareStored(
  base: LabelledResults,
  head: LabelledResults,
  policy: GatePolicy,
  { loadProblems, profiles = [] }: { loadProblems?: string; profiles?: readonly Profile[] } = {},
): Comparison {
  const sameMachine = machineKey(base.results.environment) === machineKey(head.results.environment);
  const { findings, warnings } = excuseRetuned(
    allowTrades([
      ...judgeResults(base.results, head.results, policy, loadProblems),
      ...judgePredictions([base.results, head.results], profiles, policy),
    ]),
    [base.results, head.results],
    policy,
  );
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
  const notes = [`${note} Use gate --base to judge time.`, ...predictionNotes(profiles)];
  const unnamed = base.results.profiles?.map(({ name }) => name)
    .filter((name) => !profiles.some((profile) => profile.name === name));
  if (unnamed?.length) {
    notes.push(`Predicted time on ${unnamed.join(", ")} is not judged. Ask for it with --profile.`);
  }
  const pluginIds = policy.pluginIds ?? pluginIdsIn(head.results);
  if (pluginIds.length > 0) {
    notes.push(
      "The picture is not judged, since stored results hold no outputs to compare. It needs gate --base.",
    );
  }
  const allWarnings = [...policy.warnings ?? [], ...warnings];
  return conclude(findings, { ...policy, accept: [], pluginIds, warnings: allWarnings }, {
    base: sideOf(base),
    head: sideOf(head),
    judgesTime: false,
    // Acceptances lapse by comparison with a base's config. A baseline is accepted by replacing it.
    acceptable: false,
    notes,
  });
}

/**
 * The profiles that two runs were both asked to predict with. The one that a run on a software
 * adapter has unasked is left out, so that it changes no verdict until it is named.
 */
export function sharedProfiles(base: Results, { profiles = [], environment }: Results): Profile[] {
  const isUnasked = environment.software && profiles.length === 1 &&
    profiles[0]!.name === DEFAULTS.softwareProfile;
  if (isUnasked) return [];
  return profiles.filter(({ name }) => base.profiles?.some((other) => other.name === name));
}

function pluginIdsIn(run: Results): string[] {
  return unique(
    qualityCases(run).filter((entry) => !builtInFilter(entry)).map(({ filter }) => filter),
  );
}

function sideOf({ label, results: { environment } }: LabelledResults): Compared {
  return { label, commit: environment.commit ?? undefined, environment };
}

function judgeStoredTime(
  before: NonNullable<TimingCase["timeMs"]>,
  after: TimingCase["timeMs"],
  sameMachine: boolean,
  thresholdPercent: number,
): Omit<Check, "measure" | "subject"> {
  if (!sameMachine) {
    return { verdict: "unjudged", message: "Time was not judged: the environments differ." };
  }
  if (!after) {
    return { verdict: "unjudged", message: "Time was not judged: it was not timed again." };
  }
  const limit = 1 + thresholdPercent / 100;
  const base = timeBounds(before);
  const head = timeBounds(after);
  const rulesOutSlowdown = head.high < limit * base.low;
  const isOneFrame = [before, after].some(({ samples }) => samples.length === 1);
  const caveat = isOneFrame ? " A time from one frame has no interval." : "";
  return {
    verdict: rulesOutSlowdown ? "same" : "unsure",
    message: `${formatMs(before.median)} ms, then ${formatMs(after.median)} ms, in separate runs.${
      rulesOutSlowdown ? " That rules out a slowdown." : caveat
    }`,
    before: before.median,
    after: after.median,
  };
}
