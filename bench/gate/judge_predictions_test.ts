import assert from "node:assert/strict";
import type { Profile } from "../predict/profile.ts";
import type { Prediction, Results } from "../results/results.ts";
import { conclude, type Finding, judgeResults } from "./judge.ts";
import { judgePredictions } from "./judge_predictions.ts";
import { type GatePolicy, requireProfilesForBudgets } from "./policy.ts";
import { allowTrades } from "./trades.ts";

const CASE = { filter: "mine", family: "custom", sigma: 4, format: "rgba16float" } as const;
const PHONE = { name: "phone", kind: "measured", error: { median: 0.1, worst: 0.3 } } as Profile;
const DESKTOP = { ...PHONE, name: "desktop" };
const NO_NUMBER = { reason: "its work was not counted" };

function atLeast(predictedMs: number) {
  return { predictedMs, lowerBound: "phone has no timed rate for atomics" };
}

/** A run with a prediction on the phone, and then one on the desktop if it is given. */
function runOf(times: (number | Partial<Prediction>)[], samplesPerPixel = 8) {
  const profiles = [PHONE, DESKTOP].slice(0, times.length);
  const work = { passes: 2, samplesPerPixel };
  return {
    quality: [],
    timing: [{ ...CASE, width: 64, height: 64, status: "ok", work }],
    profiles,
    predictions: times.map((time, index) => ({
      ...CASE,
      width: 1920,
      height: 1080,
      profile: profiles[index]!.name,
      ...typeof time === "number" ? { predictedMs: time } : time,
    })),
  } as unknown as Results;
}

function gate(base: Results, head: Results, policy: GatePolicy = {}) {
  const findings = allowTrades([
    ...judgeResults(base, head, policy),
    ...judgePredictions([base, head], head.profiles!, policy),
  ]);
  const about = { base: { label: "" }, head: { label: "" }, notes: [], judgesTime: true };
  const { cases, passed, warnings } = conclude(findings, policy, about);
  const checks = cases.flatMap(({ checks }) => checks);
  const predicted = checks.filter(({ measure }) => measure === "predicted");
  return {
    passed,
    warnings,
    outcome: `${passed ? "passes" : "fails"}: ${predicted.map(({ verdict }) => verdict).join(" ")}`,
    message: predicted.at(-1)?.message ?? "",
  };
}

Deno.test("predicted time may grow by its threshold and no more", () => {
  const to = (time: number | Partial<Prediction>, policy?: GatePolicy) =>
    gate(runOf([1]), runOf([time]), policy);
  assert.equal(to(1.05).outcome, "passes: same");
  assert.equal(to(1.06).outcome, "fails: worse");
  assert.match(to(1.06).message, /^Predicted .* 1.06 ms \(median error 10%.*too close to call/);
  assert.doesNotMatch(to(1.5).message, /too close/);
  assert.equal(to(0.9).outcome, "passes: better");
  assert.equal(to(1.5, { predictedThreshold: 60 }).outcome, "passes: same");
  assert.equal(to(NO_NUMBER).outcome, "passes: unjudged");
  assert.equal(to(NO_NUMBER, { strict: true }).outcome, "fails: unjudged");
  assert.equal(to(atLeast(0.5)).outcome, "passes: unjudged");
  assert.equal(to(atLeast(2)).outcome, "fails: worse");
  assert.equal(gate(runOf([atLeast(1)]), runOf([2])).outcome, "passes: unjudged");
  const accept: GatePolicy["accept"] = [{ filter: "mine", measures: ["predicted"], reason: "Why" }];
  assert.equal(to(2, { accept }).outcome, "passes: worse");
});

Deno.test("a budget holds where nothing changed, and a lower bound never passes it", () => {
  const at = (time: number | Partial<Prediction>) =>
    gate(runOf([time]), runOf([time]), { maxPredictedMs: 0.8 });
  assert.equal(at(0.7).outcome, "passes: same same");
  assert.equal(at(0.75).outcome, "passes: same unsure");
  assert.equal(at(0.85).outcome, "fails: same worse");
  for (const timeMs of [0.75, 0.85]) assert.match(at(timeMs).message, /too close to call/);
  assert.doesNotMatch(at(1).message, /too close/);
  assert.equal(at(atLeast(0.1)).outcome, "passes: unjudged unjudged");
  assert.equal(at(atLeast(0.9)).outcome, "fails: unjudged worse");
  assert.equal(at(NO_NUMBER).outcome, "passes: unjudged unjudged");
});

Deno.test("a filter's budget on one profile leaves the gate's on the others", () => {
  const run = runOf([2, 2]);
  const policy = { maxPredictedMs: 1, filters: { mine: { maxPredictedMs: { phone: 3 } } } };
  assert.equal(gate(run, run, policy).outcome, "fails: same same same worse");
  assert.throws(() => requireProfilesForBudgets(policy, []), /needs a profile/);
  assert.throws(() => requireProfilesForBudgets(policy, [DESKTOP]), /profile "phone"/);
  requireProfilesForBudgets(policy, [PHONE]);
});

Deno.test("a budget that the change removes still shows the loss", () => {
  const base = { policy: { maxPredictedMs: { phone: 1 } }, filterIds: ["mine"] };
  const { outcome, warnings } = gate(runOf([2]), runOf([2]), { base });
  assert.equal(outcome, "passes: same worse");
  assert.match(warnings![0]!, /maxPredictedMs on phone from 1 ms to no budget/);
});

Deno.test("more reads pass only if every profile predicts both sides, and none worse", () => {
  const passes = (...times: (number | Partial<Prediction>)[]) =>
    gate(runOf(times.map(() => 1)), runOf(times, 12)).passed;
  assert.equal(passes(0.8, 1.02), true);
  assert.equal(passes(), false);
  for (const other of [1.2, atLeast(0.5), NO_NUMBER]) assert.equal(passes(0.8, other), false);
});

Deno.test("predictions from another version of a profile are not compared", () => {
  const base = { ...runOf([1]), profiles: [{ ...PHONE, exponent: 3 }] };
  const { outcome, message } = gate(base, runOf([0.5], 12));
  assert.equal(outcome, "fails: unjudged");
  assert.match(message, /another version of the profile/);
});

Deno.test("a slower measured time is traded only on a software adapter", () => {
  const run = runOf([1]);
  const slower: Finding = {
    entry: run.timing[0]!,
    check: { measure: "time", subject: "", verdict: "slower", message: "" },
  };
  const findings = [slower, ...judgePredictions([run, run], [PHONE], {})];
  assert.match(allowTrades(findings, { isSoftware: true })[0]!.check.accepted!, /software adapter/);
  assert.equal(allowTrades(findings)[0]!.check.accepted, undefined);
});
