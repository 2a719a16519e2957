import assert from "node:assert/strict";
import { join } from "node:path";
import { mergeResults } from "../bench/merge.ts";
import type { Results } from "../bench/results.ts";
import { syntheticResults } from "../reports/testing.ts";
import { readJson, writeJson } from "../support/json.ts";
import { tempFolder } from "../support/testing.ts";
import { refuses, succeeds } from "./testing.ts";

function shard(sigma: number, scene = "lights"): Results & { scenes: object[] } {
  return {
    ...syntheticResults({ families: { baseline: ["dual", "kawase"] }, sigmas: [sigma] }),
    command: ["run", "--shard", "1/2", "--linear"],
    scenes: [{ filter: "dual", scene, psnr: 40 }],
  };
}

Deno.test("merge joins shards, with lists that it does not know", async () => {
  using folder = tempFolder();
  const [a, b] = [shard(2), shard(8, "edges")];
  writeJson(join(folder.path, "a.json"), a);
  writeJson(join(folder.path, "b.json"), b);
  await succeeds(folder.path, "merge a.json b.json a.json --out all");
  const merged = readJson(join(folder.path, "all/results.json")) as Record<string, unknown[]>;
  for (const list of ["quality", "timing", "scenes"] as const) {
    assert.deepEqual(merged[list], [...a[list], ...b[list]]);
  }
  assert.deepEqual(merged.filters, a.filters);
  assert.deepEqual(merged.command, ["run", "--linear"]);
  assert.equal(merged.timedTogether!.length, 2);
  assert.match(Deno.readTextFileSync(join(folder.path, "all/index.html")), /kawase/);
  await refuses(folder.path, "merge a.json c.json --out all", /Cannot read "c.json"/);
});

Deno.test("merge refuses files that are not shards of one run", () => {
  const faults: [RegExp, (results: ReturnType<typeof shard>) => unknown][] = [
    [/different environments/, (r) => r.environment.cpu = "Other"],
    [/different commits/, (r) => r.environment.commit = "fedcba9"],
    [/different references/, (r) => r.quality.forEach((entry) => entry.truncate = 3)],
    [/conflict over the quality of dual on astronaut/, (r) => r.quality[0]!.psnr = 1],
    [/conflict over dual in scenes/, (r) => Object.assign(r.scenes[0]!, { psnr: 1 })],
  ];
  for (const [message, spoil] of faults) {
    const value = shard(2);
    spoil(value);
    const shards = [{ path: "a", value: shard(2) }, { path: "b", value }];
    assert.throws(() => mergeResults(shards), message);
  }
});
