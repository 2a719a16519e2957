import assert from "node:assert/strict";
import { selectFilters } from "../../filters/catalogue.ts";
import { prepare } from "../../gpu/executor.ts";
import type { Plan } from "../../gpu/plan.ts";
import { expectedWork } from "../../gpu/work.ts";
import { range } from "../../support/numbers.ts";
import { taskFor } from "../run/batch.ts";
import { blursOf } from "../run/suite.ts";
import { smallSuite } from "../testing.ts";
import { simulatedContext } from "../timing/testing.ts";
import { judgeTimes } from "./judge_times.ts";
import type { Side } from "./side.ts";

const size = { width: 64, height: 64 };

/** Slow enough that a burst has two pairs, so that a pool has its verdict before its cases do. */
const MS_PER_ACCESS = 1e-3;
const context = await simulatedContext(({ plan }) => {
  const { reads, writes } = expectedWork(plan)!;
  return MS_PER_ACCESS * (reads + writes);
});
addEventListener("unload", () => context[Symbol.dispose]());

/** An executor that does each plan's work as many times as `repeatsOf` says. */
function repeating(repeatsOf: (plan: Plan) => number): Side["prepare"] {
  return async (workspace, plan) => {
    const passes = range(repeatsOf(plan)).flatMap(() => plan.passes);
    return { ...await prepare(workspace, plan), plan: { ...plan, passes } };
  };
}

async function checksWith(head: Side["prepare"]) {
  const suite = smallSuite(selectFilters(["mipmap", "dual"]));
  const entries = suite.filters.map((filter) =>
    taskFor(filter, { ...size, ...blursOf(suite, [4])[0]! }).entry
  );
  const sides = [prepare, head].map((prepare) => ({ label: "", suite, prepare })) as [Side, Side];
  return (await judgeTimes(context, sides, entries, { seconds: 20, timeThreshold: 100 }, () => {}))
    .map(({ check }) => check);
}

Deno.test("cases that changed only in the executor are judged as one", async () => {
  const checks = await checksWith(repeating(() => 6));
  assert.deepEqual(checks.map(({ verdict }) => verdict), ["slower", "slower"]);
  assert.ok(checks.some(({ message }) => /2 baseline cases were judged as one/.test(message)));
});

Deno.test("one case that a changed executor slows is not hidden in its pool", async () => {
  const isDual = (plan: Plan) =>
    plan.passes.some((pass) => "taps" in pass && pass.taps.length === 8);
  const checks = await checksWith(repeating((plan) => isDual(plan) ? 6 : 1));
  assert.deepEqual(checks.map(({ verdict }) => verdict === "slower"), [false, true]);
});
