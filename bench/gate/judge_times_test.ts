import assert from "node:assert/strict";
import { selectFilters } from "../../filters/catalogue.ts";
import { prepare } from "../../gpu/executor.ts";
import { DENO } from "../../host/platform.ts";
import { BenchContext } from "../context.ts";
import { taskFor } from "../run/batch.ts";
import { blursOf } from "../run/suite.ts";
import { smallSuite } from "../testing.ts";
import { judgeTimes } from "./judge_times.ts";
import type { Side } from "./side.ts";

const size = { width: 64, height: 64 };

async function checksWith(head: Side["prepare"]) {
  using context = await BenchContext.open(DENO);
  const suite = smallSuite(selectFilters(["mipmap", "dual"]));
  const entries = suite.filters.map((filter) =>
    taskFor(filter, { ...size, ...blursOf(suite, [4])[0]! }).entry
  );
  const sides = [prepare, head].map((prepare) => ({ label: "", suite, prepare })) as [Side, Side];
  return (await judgeTimes(context, sides, entries, { seconds: 20, timeThreshold: 100 }, () => {}))
    .map(({ check }) => check);
}

Deno.test("cases that changed only in the executor are judged as one", async () => {
  const checks = await checksWith(async (workspace, plan) => {
    const program = await prepare(workspace, plan);
    return { ...program, encode: (frames) => program.encode(6 * frames) };
  });
  assert.deepEqual(checks.map(({ verdict }) => verdict), ["slower", "slower"]);
  assert.ok(checks.some(({ message }) => /2 baseline cases were judged as one/.test(message)));
});

Deno.test("one case that a changed executor slows is not hidden in its pool", async () => {
  const checks = await checksWith(async (workspace, plan) => {
    const program = await prepare(workspace, plan);
    const isDual = plan.passes.some((pass) => "taps" in pass && pass.taps.length === 8);
    return { ...program, encode: (frames) => program.encode((isDual ? 6 : 1) * frames) };
  });
  assert.deepEqual(checks.map(({ verdict }) => verdict === "slower"), [false, true]);
});
