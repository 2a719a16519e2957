import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { parseResults } from "../../bench/results/parse.ts";
import { readJson } from "../../host/json.ts";
import { syntheticResults } from "../../reports/testing.ts";
import { range } from "../../support/numbers.ts";
import { tempFolder } from "../../support/testing.ts";
import { resultsChecker } from "./checked_results.ts";
import { addToFolder, openFolder } from "./folder.ts";
import { recoverRun, runFileOf, runsIn } from "./runs.ts";

const TESTDATA = join(import.meta.dirname!, "../../cli/testdata");

function resultsOf(run: number) {
  const results = syntheticResults(run < 4 ? {} : { sigmas: [2, 8] });
  results.environment.commit = `abc${run}`;
  results.environment.date = `2025-01-1${run}T00:00:00.000Z`;
  results.timing[run]!.timeMs!.samples = [run / 3, 1e-7, 2];
  return { ...results, addedLater: [run] };
}

async function add(folder: string, results: unknown): Promise<boolean> {
  Deno.writeTextFileSync(join(folder, "results.json"), JSON.stringify(results));
  return await addToFolder(folder, runFileOf(join(folder, "results.json")));
}

const recovered = async (folder: string, name: string) =>
  (await recoverRun(openFolder(folder), name, "the store")).results;

Deno.test("runs share a base until the suite changes, and each comes back exactly", async () => {
  using folder = tempFolder();
  for (const run of range(6)) await add(folder.path, resultsOf(run));
  const { paths } = openFolder(folder.path);
  assert.equal(paths.filter((path) => path.startsWith("bases/")).length, 2);
  for (const run of range(6)) {
    const path = paths.find((path) => path.includes(`/abc${run}-`))!;
    assert.ok(Deno.statSync(join(folder.path, path)).size < 1500);
    const address = `https://example.invalid/${path.replace(/json$/, "html")}?sigma=8#numbers`;
    for (const name of [`abc${run}`, address]) {
      assert.equal(
        JSON.stringify(await recovered(folder.path, name)),
        JSON.stringify(resultsOf(run)),
      );
    }
  }
  await assert.rejects(recovered(folder.path, "abc"), /names 6 runs/);
  await assert.rejects(recovered(folder.path, "abd"), /no run "abd" in the store/);
});

Deno.test("fresh times alone start no new base, however many samples they have", async () => {
  using folder = tempFolder();
  for (const run of range(2)) {
    const results = resultsOf(run);
    for (const { timeMs } of results.timing) timeMs!.samples = range(50).map((i) => run + i / 7);
    await add(folder.path, results);
  }
  assert.equal(openFolder(folder.path).paths.filter((path) => path.startsWith("bases/")).length, 1);
});

Deno.test("damage to a run or a base is named, and adding the run again mends it", async () => {
  using folder = tempFolder();
  for (const run of range(2)) await add(folder.path, resultsOf(run));
  const pathWith = (part: string) =>
    join(folder.path, openFolder(folder.path).paths.find((path) => path.includes(part))!);
  const run = pathWith("/abc1-");
  Deno.writeTextFileSync(run, Deno.readTextFileSync(run).replace("1e-7", "2e-7"));
  await assert.rejects(recovered(folder.path, "abc1"), /abc1-.*has been changed/);
  assert.equal(await add(folder.path, resultsOf(1)), true);
  Deno.writeTextFileSync(pathWith("bases/"), "damaged");
  await assert.rejects(recovered(folder.path, "abc1"), /Cannot read the base ".*json.gz"/);
  assert.equal(await add(folder.path, resultsOf(0)), true);
  assert.deepEqual(await recovered(folder.path, "abc1"), resultsOf(1));
});

Deno.test("UTF-16 and commented JSON are the same run as plain JSON", () => {
  using folder = tempFolder();
  const json = JSON.stringify(resultsOf(0));
  const forms = [
    json,
    `// Kept.\n${json.replace(/}$/, ",}")}`,
    Buffer.from(`\ufeff${json}`, "utf16le"),
  ];
  const [plain, ...others] = forms.map((form) => {
    Deno.writeFileSync(join(folder.path, "results.json"), Buffer.from(form));
    return runFileOf(join(folder.path, "results.json"));
  });
  assert.deepEqual(others, [plain, plain]);
});

Deno.test("the samples of both versions open whole, in one store", async () => {
  using folder = tempFolder();
  cpSync(join(TESTDATA, "history_v2"), folder.path, { recursive: true });
  const original = readJson(join(TESTDATA, "v1/results.json"));
  assert.deepEqual(await recovered(folder.path, "unknown"), original);
  const later = parseResults(await recovered(folder.path, "0123abc"), "later");
  assert.equal(later.quality.findLast(({ psnr }) => psnr)!.psnr, 31.25);

  cpSync(join(TESTDATA, "v1/history"), folder.path, { recursive: true });
  assert.deepEqual(await recovered(folder.path, "unknown"), original);
  assert.equal(await add(folder.path, original), false);
  const runs = await runsIn(openFolder(folder.path));
  assert.deepEqual(runs.map(({ subject }) => subject).sort(), ["Drop a tap", undefined]);
});

Deno.test("checking each case once gives what checking the whole run gives", () => {
  const first = parseResults(syntheticResults(), "first");
  const withCase = (entry: object) => ({
    ...first,
    quality: first.quality.with(5, entry as never),
  });
  const check = resultsChecker();
  for (const results of [first, withCase({ ...first.quality[5], psnr: 1 }), first]) {
    assert.deepEqual(check(results, "run"), parseResults(results, "run"));
  }
  assert.throws(
    () => check(withCase({ ...first.quality[5], psnr: "" }), "run"),
    /quality\.5\.psnr/,
  );
});
