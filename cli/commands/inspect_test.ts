import assert from "node:assert/strict";
import { join } from "node:path";
import { compareStored } from "../../bench/gate/compare.ts";
import { headFor } from "../../ci/gate/baseline.ts";
import { writeJson } from "../../host/json.ts";
import { readResults } from "../../host/stored.ts";
import { resultsCsv } from "../../reports/exports/csv.ts";
import { blurbench, inFolder, refuses, succeeds } from "../testing.ts";

/** A plug-in that moves the image `shift` pixels to the left, and a config that names it. */
function setUp(folder: string, shift: number, config = {}): void {
  const taps = [-1, 1].flatMap((dy) => [-1, 1].map((dx) => [dx + shift, dy, 0.25]));
  writeJson(join(folder, "mine.json"), { id: "mine", sigma: 1, passes: [{ taps }] });
  const suite = { filters: ["mine"], images: ["edge"], size: ["32x32"] };
  writeJson(join(folder, "blurbench.json"), { plugins: ["mine.json"], ...suite, ...config });
}

inFolder("inspect prints a plug-in's measures as JSON or a table", async (folder) => {
  setUp(folder, 0.5);
  const found = JSON.parse(await succeeds(folder, "inspect --filter mine --sigma 1 --json"));
  assert.ok(Math.hypot(found.centroidShift[0] + 0.5, found.centroidShift[1]) < 0.01);
  for (const key of ["measuredSigma", "gain", "epsilon", "epsilon0"]) {
    assert.equal(typeof found[key], "number", key);
  }
  assert.match(await succeeds(folder, "inspect --filter mine"), /Shift +−0.50, 0.00 px +!/);
});

inFolder("inspect refuses in one line what it cannot measure", async (folder) => {
  setUp(folder, 0);
  await refuses(folder, "inspect --filter dual", /--sigma/);
  await refuses(folder, "inspect --filter mine --sigma 2", /stand for σ 1/);
  await refuses(folder, "inspect --filter spread-direct --sigma 64 --budget 0.001", /--budget/);
});

inFolder("a new shift fails the gate, unless either side has no artefacts", async (folder) => {
  setUp(folder, 0);
  await succeeds(folder, "run --out base");
  const results = readResults(join(folder, "base/results.json"));
  const rows = resultsCsv([results]).trim().split("\r\n").map((line) => line.split(","));
  const cell = (name: string) => rows.at(-1)!.at(rows[0]!.indexOf(name) - rows[0]!.length);
  assert.match(
    `${cell("kind")} ${cell("filter")} ${cell("nan_footprint")}`,
    /^artefacts mine \d+$/,
  );

  const gate = { qualityTolerance: 100 };
  setUp(folder, 0.5, { gate });
  const { code, stdout } = await blurbench(folder, "gate --baseline base/results.json");
  assert.equal(code, 1, stdout);
  assert.match(stdout, /Shift went from 0.00, 0.00 px to −0.50, 0.00 px/);
  const artefacts = results.artefacts!.map((entry) => ({
    ...entry,
    centroidShift: [-0.5, 0] as [number, number],
  }));
  const passesAgainst = (base: typeof results) =>
    compareStored(
      { label: "", results: base },
      { label: "", results: { ...results, artefacts } },
      gate,
    ).passed;
  assert.equal(passesAgainst(results), false);
  assert.equal(passesAgainst({ ...results, artefacts: undefined }), true);
  await succeeds(folder, "gate --baseline base/results.json --no-artefacts");
  setUp(folder, 0.5, { gate, artefacts: false });
  const { suite } = await headFor({ config: join(folder, "blurbench.json") }, results);
  assert.equal(suite.artefacts, false);
});
