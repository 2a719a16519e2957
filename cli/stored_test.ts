import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { profileSchema } from "../bench/predict/profile.ts";
import { parseResults } from "../bench/results/parse.ts";
import type { Results } from "../bench/results/results.ts";
import { readConfig } from "../config/config.ts";
import { readJson } from "../host/json.ts";
import { loadPlugin } from "../host/plugins.ts";
import { picturesBeside, readResults, readTapFile } from "../host/stored.ts";
import { inFolder, succeeds } from "./testing.ts";

/** Files as each release wrote them. Every later release must open them whole, so never edit one. */

const V1 = fileURLToPath(new URL("./testdata/v1", import.meta.url));
const at = (name: string) => join(V1, name);

Deno.test("version 1 files are read with nothing lost", () => {
  const results = readResults(at("results.json"));
  const withoutAdded = JSON.stringify(
    results,
    (key, value) =>
      ["settings", "reasonCode"].includes(key) || (key === "border" && value === "mirror")
        ? undefined
        : value,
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

Deno.test("version 1 results gain their settings and reason codes on reading", () => {
  const stored = readJson(at("results.json")) as Results;
  const { settings, sceneTiming } = parseResults({
    ...stored,
    command: ["run", "--images=edge,a.png"],
  }, "");
  assert.deepEqual(JSON.parse(JSON.stringify(settings)), {
    filters: ["copy", "mine", "spread-rectangle", "pyramid-box2"],
    images: ["edge", "a.png"],
    sigma: [2],
    size: [{ width: 24, height: 16 }],
    format: "rgba16float",
    truncate: 4,
    scenes: ["step"],
    sceneSigma: 2,
    linear: false,
    artefacts: true,
  });
  assert.equal(sceneTiming![0]!.reasonCode, "not-applicable");
  const codeOf = (status: string, reason: string) =>
    parseResults({ ...stored, timing: [{ ...stored.sceneTiming![0], status, reason }] }, "")
      .timing[0]!.reasonCode;
  assert.equal(
    codeOf("skipped", "over the budget of 20 s: raise --budget to measure it"),
    "over-budget",
  );
  assert.equal(codeOf("skipped", "only its work was counted"), "untimed");
  assert.equal(codeOf("skipped", "its taps stand for σ 2"), "unsupported");
  assert.equal(codeOf("failed", "the device was lost"), "error");
});

inFolder("version 1 files serve as a report, a baseline and a history", async (folder) => {
  cpSync(V1, folder, { recursive: true });
  await succeeds(folder, "report results.json");
  assert.match(Deno.readTextFileSync(join(folder, "index.html")), /id="viewer"/);
  await succeeds(folder, "gate --baseline results.json --filters mine");
  await succeeds(folder, "history build --dir history --out site");
  assert.match(Deno.readTextFileSync(join(folder, "site/index.html")), /spread-rectangle/);
});

Deno.test("a version 1 pipeline file and command file load", async () => {
  const loaded = await Promise.all(
    ["pipeline", "command"].map((name) =>
      loadPlugin(join(import.meta.dirname!, `testdata/v1/${name}.json`))
    ),
  );
  assert.deepEqual(
    loaded.flat().map(({ id, borders, parameter }) => [id, borders, parameter?.name]),
    [["separable", ["clamp"], "radius"], ["magick", ["clamp"], undefined]],
  );
});

Deno.test("a version 1 profile is read with nothing lost", () => {
  const stored = readJson(join(import.meta.dirname!, "testdata/profile/v1.json"));
  assert.deepEqual(profileSchema.parse(stored), stored);
});
