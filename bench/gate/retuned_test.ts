import assert from "node:assert/strict";
import { findFilter } from "../../filters/catalogue.ts";
import type { Results } from "../results/results.ts";
import { planDigest } from "../run/plan_digest.ts";
import { compareStored } from "./compare.ts";

const BUILT_IN = { filter: "mipmap", family: "baseline" };
const PLUGIN = { filter: "mine", family: "custom" };
const CASE = { image: "camera", width: 64, height: 64, sigma: 4, format: "rgba16float" };

function stored(...cases: object[]) {
  const quality = cases.map((fields) => ({ ...CASE, status: "ok", ...fields }));
  return { label: "", results: { environment: {}, quality, timing: [] } as unknown as Results };
}

function afterLoss(before: string | undefined, after: string, policy = {}) {
  return compareStored(
    stored({ ...BUILT_IN, psnr: 50, planDigest: before }),
    stored({ ...BUILT_IN, psnr: 40, planDigest: after }),
    policy,
  );
}

Deno.test("a built-in filter's loss passes only if its plan changed, and is still shown", () => {
  const retuned = afterLoss("a", "b", { strict: true });
  assert.equal(retuned.passed, true);
  assert.equal(retuned.cases[0]!.checks[0]!.verdict, "worse");
  assert.match(retuned.warnings![0]!, /retuned.*: mipmap\./);
  assert.equal(afterLoss("a", "a").passed, false);
});

Deno.test("against a file with no digests, a built-in filter is taken to have been retuned", () => {
  const { passed, warnings } = afterLoss(undefined, "b");
  assert.equal(passed, true);
  assert.match(warnings![0]!, /earlier blurbench.*: mipmap\./);
});

Deno.test("a retuning excuses no floor, no failure, no removal and no plug-in", () => {
  assert.equal(afterLoss("a", "b", { minPsnr: 45 }).passed, false);
  const base = stored(
    { ...BUILT_IN, psnr: 50 },
    { ...BUILT_IN, sigma: 8, psnr: 50 },
    { ...PLUGIN, psnr: 50 },
  );
  const passesWith = (...cases: object[]) =>
    compareStored(base, stored({ ...BUILT_IN, psnr: 40, planDigest: "b" }, ...cases), {}).passed;
  const wider = { ...BUILT_IN, sigma: 8, psnr: 50 };
  const broken = { ...wider, psnr: undefined, status: "failed", reason: "no" };
  assert.equal(passesWith(wider, { ...PLUGIN, psnr: 50 }), true);
  assert.equal(passesWith(wider, { ...PLUGIN, psnr: 40 }), false);
  assert.equal(passesWith(broken, { ...PLUGIN, psnr: 50 }), false);
  assert.equal(passesWith({ ...PLUGIN, psnr: 50 }), false);
});

Deno.test("a plan's digest follows its taps and its buffers, and not its labels", () => {
  const planAt = (sigma: number) => findFilter("dual").plan({ ...CASE, sigma } as never);
  const plan = planAt(4);
  const relabelled = { ...plan, passes: plan.passes.map((pass) => ({ ...pass, label: "x" })) };
  assert.equal(planDigest(relabelled), planDigest(plan));
  assert.notEqual(planDigest(planAt(4.1)), planDigest(plan));
  const holding = (value: number) =>
    planDigest({ ...plan, buffers: { table: { data: new Float32Array([value]) } } });
  assert.notEqual(holding(1), holding(2));
});
