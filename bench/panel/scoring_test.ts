import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import type { Filter } from "../../filters/filter.ts";
import { DENO } from "../../host/platform.ts";
import { loadPlugin } from "../../host/plugins.ts";
import { BenchContext } from "../context.ts";
import { planRun } from "../run/run.ts";
import { smallSuite } from "../testing.ts";
import { gaussianPlan, paddedPanel, testFilter } from "./testing.ts";

const context = await BenchContext.open(DENO);
const REGION = { x: 10, y: 6, width: 20, height: 12 };

async function run(filters: Filter[]) {
  const named = filters.map((filter, index) => ({ ...filter, id: `filter${index}` }));
  const planned = await planRun(context, smallSuite(named, { sigmas: [2] }), { untimed: true });
  return await planned.measure();
}

Deno.test("the example panel is scored inside its region, and charged for what it draws", async () => {
  const path = fileURLToPath(new URL("../../examples/panel.json", import.meta.url));
  const { quality: [scored], timing: [timed] } = await run(await loadPlugin(path));
  assert.deepEqual([scored!.region, scored!.outsideChange], [REGION, 0]);
  assert.ok(scored!.psnr! > 60, `${scored!.psnr}`);
  // 13 taps, on the region and on the region with 6 more rows at each end.
  assert.equal(timed!.work!.samplesPerPixel, 13 * 20 * (12 + 24) / (40 * 24));
});

Deno.test("a panel loses by too little padding, and fails if it draws outside", async () => {
  const region = () => REGION;
  const everywhere = testFilter({ region, plan: (request) => gaussianPlan(request) });
  const { quality } = await run([paddedPanel(region, 9), paddedPanel(region, 0), everywhere]);
  const [padded, unpadded, spilling] = quality;
  assert.ok(padded!.psnr! > 65 && unpadded!.psnr! < 30);
  assert.equal(spilling!.status, "failed");
  assert.match(spilling!.reason!, /outside its region of 20x12 at \(10, 6\)/);
  assert.ok(spilling!.outsideChange! > 0.05 && spilling!.psnr === undefined);
});

Deno.test("a ramp is scored against itself, gathered unless it spreads", async () => {
  // σ changes only across, so a pass across and then one down gather exactly.
  const rising = { sigma: "given.sigma * uv.x" };
  const plan: Filter["plan"] = (request) => gaussianPlan(request, rising, rising);
  const ramp: Filter["ramp"] = ({ width, height }, sigma) =>
    new Float32Array(width * height).map((_, i) => sigma * (i % width + 0.5) / width);
  const { quality: [gathered, spread, uniform] } = await run([
    testFilter({ plan, ramp }),
    testFilter({ plan, ramp, varying: "spread" }),
    testFilter({ plan }),
  ]);
  assert.deepEqual([gathered!.ownRamp, uniform!.ownRamp], [true, undefined]);
  assert.ok(gathered!.psnr! > 60, `${gathered!.psnr}`);
  assert.ok(spread!.psnr! < gathered!.psnr! - 5 && uniform!.psnr! < 40);
});

Deno.test("an effect with no target has work and no score, and a NaN still fails it", async () => {
  const effect = (result: string) =>
    testFilter({ target: "none", plan: (request) => gaussianPlan(request, {}, { result }) });
  const { quality, timing } = await run([effect("sharp + blurred"), effect("sqrt(-1.0 - sharp)")]);
  assert.deepEqual(quality.map(({ reasonCode }) => reasonCode), ["not-applicable", "gpu-error"]);
  assert.equal(quality[0]!.psnr, undefined);
  assert.equal(timing[0]!.work!.passes, 2);
});
