import assert from "node:assert/strict";
import { NOT_APPLICABLE } from "../../bench/results/outcome.ts";
import { sceneRivals } from "../../bench/results/scene_rows.ts";
import { summarise } from "../../bench/results/summary.ts";
import { rank } from "../../bench/run/recommend.ts";
import { resultsCsv } from "../../reports/exports/csv.ts";
import { measuresOf } from "../../reports/exports/measures.ts";
import { html } from "../../reports/page/markup.ts";
import { reportPage } from "../../reports/run/report.ts";
import { syntheticResults } from "../../reports/testing.ts";
import { runSummary } from "./answer.ts";

const OWN = ["panel", "fade", "glow", "sly"];

/** A run in which every plug-in is faster than `dual`, and all but `glow` score higher. */
function pluginRun() {
  const families = { baseline: ["dual"], custom: OWN };
  const results = syntheticResults({ families, images: ["a"], sigmas: [4] });
  for (const entry of results.quality) entry.psnr = entry.filter === "dual" ? 61 : 70;
  for (const entry of results.timing) {
    const ms = entry.filter === "dual" ? 5 : 1;
    entry.timeMs = { median: ms, low: ms, high: ms, samples: [ms, ms] };
  }
  Object.assign(results.quality[1]!, { region: { x: 1, y: 2, width: 30, height: 40 } });
  Object.assign(results.quality[2]!, { ownRamp: true });
  Object.assign(results.quality[3]!, NOT_APPLICABLE, { psnr: undefined });
  Object.assign(results.filters[3]!, { target: "none", ranked: false });
  results.filters[4]!.undeclared = { kind: "varies", message: 'Add "ramp" to <sly>.' };
  return results;
}

/** A gathered scene on which `stack` is fast and has steps, and `mine` is slow and smooth. */
function sceneRun() {
  const families = { a: ["stack", "mine", "dual"] };
  const results = syntheticResults({ families, images: [], sigmas: [] });
  const common = {
    family: "a",
    width: 64,
    height: 64,
    sigma: 32,
    format: "rgba16float",
    varying: true,
    varyingMode: "gather",
    status: "ok",
  } as const;
  const figures = [["stack", 1, 45, 100], ["mine", 3, 55, 0]] as const;
  results.sceneQuality = [
    ...figures.map(([filter, , psnr]) => ({ ...common, filter, image: "toolbar", psnr })),
    { ...common, filter: "dual", image: "toolbar", ...NOT_APPLICABLE },
  ];
  results.sceneTiming = figures.map(([filter, ms]) => ({
    ...common,
    filter,
    scene: "toolbar",
    timeMs: { median: ms, low: ms, high: ms, samples: [ms, ms] },
  }));
  results.sceneArtefacts = figures.map(([filter, , , levelSteps]) => (
    { ...common, filter, scene: "toolbar", levelSteps }
  ));
  return results;
}

Deno.test("a panel, a ramp, a glow and an undeclared plug-in win nothing and are compared with nothing", () => {
  const results = pluginRun();
  const { ranking } = rank(summarise(results), { minPsnr: 40 });
  assert.deepEqual(ranking.map(({ filter }) => filter), ["dual"]);

  const text = runSummary(results, OWN, true);
  assert.match(text, /^Warning: sly is not ranked\. Add "ramp"/);
  assert.match(text, /σ 4 +dual 5\.00 ms +dual 5\.00 ms +dual 5\.00 ms\n/);
  assert.match(text, /panel +σ 4 +1\.00 +70\.0 .*inside its region; 12\.5 reads/);
  assert.match(text, /fade +σ 4 +1\.00 +70\.0 .*against its own ramp/);
  assert.match(text, /glow +σ 4 +1\.00 +- .*no target/);
  assert.doesNotMatch(text, /dB better|as fast|nothing else reaches|skipped/i);
});

Deno.test("the report warns of an undeclared plug-in, and lists no glow as a problem", () => {
  const page = html`${reportPage(pluginRun()).body}`.source;
  assert.match(page, /class="notice">sly is not ranked\. Add &#?\w+;ramp&#?\w+; to &#?\w+;sly/);
  assert.match(page, /Measured, but not ranked/);
  assert.doesNotMatch(page, /id="problems"/);
});

Deno.test("a scene is answered among the filters that take a map, with visible steps marked", () => {
  const results = sceneRun();
  assert.deepEqual(sceneRivals(results)[0]!.rows.map(({ filter }) => filter), ["stack", "mine"]);
  const text = runSummary(results, ["mine"], true);
  assert.match(text, /toolbar \(gathers\) +stack 1\.00 ms ! +mine 3\.00 ms +none\n/);
  assert.match(text, /mine +toolbar \(gathers\) +3\.00 +55\.0 +0[^!\n]*nothing else reaches/);
  assert.match(text, /against exact gathering/);
  assert.match(html`${reportPage(results).body}`.source, /reference gathers[^]*Visible steps/);
});

Deno.test("exports carry regions, targets, the way of the reference and steps", () => {
  const [head, ...rows] = resultsCsv([pluginRun(), sceneRun()]).trim().split("\r\n")
    .map((row) => row.split(","));
  const column = (name: string) => rows.map((row) => row[head!.indexOf(name)]).filter(Boolean);
  assert.deepEqual(column("region"), ["1 2 30 40"]);
  assert.deepEqual(column("target"), ["none", "none"]);
  assert.deepEqual(column("level_steps"), ["100", "0"]);
  assert.equal(column("varyingMode").length, 7);
  const steps = measuresOf(sceneRun()).filter(({ measure }) => measure === "level-steps");
  assert.deepEqual(steps.map(({ value }) => value), [100, 0]);
});
