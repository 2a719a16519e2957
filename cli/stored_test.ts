/** Files as each release wrote them. Every later release must open them whole, so never edit one. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { picturesBeside } from "../bench/pictures.ts";
import { readResults } from "../bench/results.ts";
import { readTapFile } from "../filters/tap_file.ts";
import { readJson } from "../support/json.ts";
import { readConfig } from "./config.ts";
import { inFolder, succeeds } from "./testing.ts";

const V1 = fileURLToPath(new URL("./testdata/v1", import.meta.url));
const at = (name: string) => join(V1, name);

Deno.test("version 1 files are read with nothing lost", () => {
  const results = readResults(at("results.json"));
  assert.deepEqual(results, readJson(at("results.json")));
  assert.deepEqual(picturesBeside(at("results.json"), results), readJson(at("pictures.json")));
  assert.deepEqual(readTapFile(at("mine.json")), readJson(at("mine.json")));
  assert.deepEqual(readConfig(at("blurbench.json")), {
    ...readJson(at("blurbench.json")) as object,
    plugins: [at("mine.json")],
    size: [{ width: 24, height: 16 }],
    out: at("out"),
  });
});

inFolder("version 1 files serve as a report, a baseline and a history", async (folder) => {
  cpSync(V1, folder, { recursive: true });
  await succeeds(folder, "report results.json");
  assert.match(Deno.readTextFileSync(join(folder, "index.html")), /id="viewer"/);
  await succeeds(folder, "gate --baseline results.json --filters mine");
  await succeeds(folder, "history build --dir history --out site");
  assert.match(Deno.readTextFileSync(join(folder, "site/index.html")), /spread-rectangle/);
});
