import assert from "node:assert/strict";
import { join } from "node:path";
import { inFolder, succeeds } from "../testing.ts";

inFolder("a profile that only bandwidth limits predicts a copy's bytes over it", async (folder) => {
  const profile = {
    schemaVersion: 1,
    name: "narrow",
    source: "made up",
    kind: "fitted",
    rates: {
      passMicroseconds: 0,
      gigaSamplesPerSecond: { rgba16float: 1e6 },
      gigaPixelsPerSecond: { rgba16float: 1e6 },
      gigabytesPerSecond: 10,
    },
    exponent: 64,
    covers: { formats: ["rgba16float"], work: [] },
  };
  Deno.mkdirSync(join(folder, "ci"));
  Deno.writeTextFileSync(join(folder, "ci/narrow.json"), JSON.stringify(profile));
  Deno.writeTextFileSync(join(folder, "ci/config.json"), '{ "profile": "narrow.json" }');
  const args = "predict --config ci/config.json --filters copy,dual --sigma 4,8x2 --size 4k --json";
  const entries = JSON.parse(await succeeds(folder, args));
  const [copy, dual, , stretched] = entries;
  const bytes = 2 * 8 * 3840 * 2160;
  assert.deepEqual([copy.filter, copy.sigma, copy.profile], ["copy", 4, "narrow"]);
  assert.ok(Math.abs(copy.predictedMs - bytes / 1e7) < 1e-6);
  assert.equal(copy.gigabytesPerSecond, 60 * bytes / 1e9);
  assert.equal(dual.timesCopy, dual.predictedMs / copy.predictedMs);
  assert.deepEqual([stretched.predictedMs, stretched.reason], [null, "it has one σ for both axes"]);
});
