import assert from "node:assert/strict";
import { join } from "node:path";
import { statOf } from "../../host/files.ts";
import { writeJson } from "../../host/json.ts";
import { syntheticResults } from "../../reports/testing.ts";
import { tempFolder } from "../../support/testing.ts";
import { refuses, succeeds } from "../testing.ts";

const results = syntheticResults({ families: { a: ["dual"] }, images: ["x"], sigmas: [2] });

Deno.test("report writes one run's page and every export", async () => {
  using folder = tempFolder();
  const read = (path: string): string => Deno.readTextFileSync(join(folder.path, path));
  writeJson(join(folder.path, "a.json"), results);
  await succeeds(folder.path, "report a.json --csv a.csv --github-benchmark gh --bencher b.json");
  assert.match(read("index.html"), /id="environment"/);
  assert.match(read("a.csv"), /,quality,dual,/);
  assert.equal(JSON.parse(read("gh/bigger-is-better.json")).length, 2);
  assert.equal(JSON.parse(read("gh/smaller-is-better.json")).length, 4);
  assert.equal(Object.keys(JSON.parse(read("b.json"))).length, 2);
  await refuses(folder.path, "report a.json --bencher ./a.json", /it is an input/);
});

Deno.test("report compares several runs and leaves index.html alone", async () => {
  using folder = tempFolder();
  const read = (path: string): string => Deno.readTextFileSync(join(folder.path, path));
  for (const name of ["a.json", "b.json"]) writeJson(join(folder.path, name), results);
  await succeeds(folder.path, "report a.json b.json --csv all.csv");
  assert.match(read("side-by-side.html"), /a\.json[^]*b\.json[^]*Fastest at 40 dB/);
  assert.equal(read("all.csv").trim().split("\r\n").length, 5);
  assert.equal(statOf(join(folder.path, "index.html")), undefined);
  await refuses(folder.path, "report a.json b.json --bencher c.json", /several runs/);
});
