/** Files as each release wrote them. Every later release must open them whole, so never edit one. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readConfig } from "../config/config.ts";
import { readJson } from "../host/json.ts";
import { picturesBeside, readResults, readTapFile } from "../host/stored.ts";
import { inFolder, succeeds } from "./testing.ts";

const V1 = fileURLToPath(new URL("./testdata/v1", import.meta.url));
const at = (name: string) => join(V1, name);

Deno.test("version 1 files are read with nothing lost", () => {
  const results = readResults(at("results.json"));
  const withoutAdded = JSON.stringify(
    results,
    (key, value) => ["settings", "reasonCode"].includes(key) ? undefined : value,
  );
  assert.deepEqual(JSON.parse(withoutAdded), readJson(at("results.json")));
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
