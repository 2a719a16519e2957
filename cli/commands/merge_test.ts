import assert from "node:assert/strict";
import { join } from "node:path";
import { mergeResults } from "../../bench/results/merge.ts";
import type { Results } from "../../bench/results/results.ts";
import { readJson, writeJson } from "../../host/json.ts";
import { picturesBeside, readResults } from "../../host/stored.ts";
import { syntheticPictures } from "../../reports/run/cards/testing.ts";
import { syntheticResults } from "../../reports/testing.ts";
import { tempFolder } from "../../support/testing.ts";
import { inFolder, refuses, succeeds } from "../testing.ts";

function shard(sigma: number, scene = "lights"): Results & { scenes: object[] } {
  return {
    ...syntheticResults({ families: { baseline: ["dual", "kawase"] }, sigmas: [sigma] }),
    command: ["run", "--shard", "1/2", "--linear"],
    scenes: [{ filter: "dual", scene, psnr: 40 }],
  };
}

Deno.test("merge joins shards, with lists that it does not know", async () => {
  using folder = tempFolder();
  const a = shard(2);
  const b = shard(8, "edges");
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
    [/different environments/, (r) => r.environment.adapter.description = "Other"],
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

inFolder("merge joins the shards' pictures, which its results do not hold", async (folder) => {
  for (const [index, sigma] of [2, 8, 64].entries()) {
    const results = shard(sigma);
    results.environment.date = `2025-01-0${3 - index}T00:00:00.000Z`;
    writeJson(join(folder, `${sigma}/results.json`), results);
    if (sigma < 64) writeJson(join(folder, `${sigma}/pictures.json`), syntheticPictures(results));
  }
  await succeeds(folder, "merge 2/results.json 8/results.json 64/results.json --out all");
  const path = join(folder, "all/results.json");
  const { viewer, cards } = picturesBeside(path, readResults(path))!;
  const names = (kept: { filter: string; sigma: number }[]) =>
    kept.map(({ filter, sigma }) => `${filter} ${sigma}`);
  assert.deepEqual(names(viewer!.outputs), ["dual 2", "kawase 2", "dual 8", "kawase 8"]);
  assert.deepEqual(viewer!.references.map(({ sigma }) => sigma), [2, 8]);
  assert.deepEqual(names(cards!), ["dual 8", "kawase 8"]);
  const picture = viewer!.outputs[0]!.url;
  assert.ok(Deno.readTextFileSync(join(folder, "all/index.html")).includes(picture));
  assert.doesNotMatch(Deno.readTextFileSync(path), /data:image\//);
});
