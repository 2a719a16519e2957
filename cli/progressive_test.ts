import assert from "node:assert/strict";
import { join } from "node:path";
import { planRun } from "../bench/run/run.ts";
import { contextPredicting } from "../bench/testing.ts";
import type { Config } from "../config/config.ts";
import { knownFilters, suiteOf } from "../config/suite.ts";
import { ROOT } from "./testing.ts";

Deno.test("the progressive example is scored as gathering on every scene, since its file says so", async () => {
  const settings: Config = {
    plugins: [join(ROOT, "examples/progressive.json")],
    filters: ["progressive", "gather-mipmap"],
    images: ["edge"],
    sigma: [2],
    size: [{ width: 64, height: 48 }],
    scenes: ["toolbar", "step"],
    sceneSigma: 4,
    artefacts: false,
  };
  using context = await contextPredicting(1e-5);
  const suite = await suiteOf(settings, await knownFilters(settings));
  const run = await planRun(context, suite, { untimed: true });
  const { sceneQuality, sceneTiming } = await run.measure();
  const caseOf = (filter: string, scene: string) =>
    sceneQuality!.find((entry) => entry.filter === filter && entry.image === scene)!;
  const { psnr } = caseOf("progressive", "toolbar");
  assert.ok(psnr! > 50, `${psnr} dB`);
  assert.equal(caseOf("progressive", "step").varyingMode, "gather");
  assert.equal(caseOf("gather-mipmap", "step").varyingMode, undefined);
  assert.equal(sceneTiming!.filter(({ work }) => work).length, 4);
});
