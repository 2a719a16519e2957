import assert from "node:assert/strict";
import { join } from "node:path";
import { readJson } from "../../host/json.ts";
import { readResults } from "../../host/stored.ts";
import type { PaperFile } from "../../reports/paper/page.ts";
import { inFolder, refuses, succeeds } from "../testing.ts";

const SMALL_RUN = "run --images impulse --size 32x32 --sigma 2 --no-artefacts";
const ALL = ["kraus-1", "kraus-1-search", "kraus-2", "sparse-2", "kosloff", "kosloff-tensor"];

function storedIds(folder: string, out: string): string[] | undefined {
  return readResults(join(folder, out, "results.json")).paper?.map(({ id }) => id);
}

inFolder("paper prints only the tables asked for, and refuses an unknown one", async (folder) => {
  const text = await succeeds(folder, "paper --tables kraus-1");
  assert.match(text, /whole pyramids +0\.0276 +0\.0276 +0\.027\d +0\.0027 +0\.0027/);
  assert.match(text, /Erratum/);
  assert.doesNotMatch(text, /Table 2/);
  assert.deepEqual([...Deno.readDirSync(folder)], []);
  await refuses(folder, "paper --tables kosloof", /Did you mean "kosloff"/);
});

inFolder("paper writes JSON and a page, with no time for a case over budget", async (folder) => {
  const text = await succeeds(folder, "paper --budget 0.001 --json --out out");
  const printed = JSON.parse(text) as PaperFile;
  assert.deepEqual(readJson(join(folder, "out/paper.json")), printed);
  assert.deepEqual(printed.paper.map(({ id }) => id), ALL);
  for (const { columns, rows } of printed.paper) {
    for (const row of rows) assert.equal(row.length, columns.length);
  }
  const sparse = printed.paper.find(({ id }) => id === "sparse-2")!;
  assert.deepEqual(sparse.rows[0]!.filter((cell) => typeof cell === "number").length, 2);
  assert.match(sparse.notes.at(-1)!, /raise --budget/);
  assert.match(Deno.readTextFileSync(join(folder, "out/paper.html")), /0\.2658[^]*347\.74/);
});

inFolder(
  "a run of pyramids stores Table 1 in its first shard, and merge keeps it",
  async (folder) => {
    const run = `${SMALL_RUN} --filters pyramid-box2,pyramid-quad`;
    await succeeds(folder, `${run} --shard 1/2 --out a`);
    await succeeds(folder, `${run} --shard 2/2 --out b`);
    assert.equal(storedIds(folder, "b"), undefined);
    await succeeds(folder, "merge b/results.json a/results.json --out all");
    assert.deepEqual(storedIds(folder, "all"), ["kraus-1", "kraus-1-search"]);
    for (const out of ["a", "all"]) {
      assert.match(Deno.readTextFileSync(join(folder, out, "index.html")), /id="paper"[^]*0\.2658/);
    }
  },
);

inFolder("a run of other filters stores tables only with --paper", async (folder) => {
  await succeeds(folder, `${SMALL_RUN} --filters copy --budget 0.001 --out a`);
  assert.equal(storedIds(folder, "a"), undefined);
  await succeeds(folder, `${SMALL_RUN} --filters copy --budget 0.001 --paper --out b`);
  assert.deepEqual(storedIds(folder, "b"), ALL);
});
