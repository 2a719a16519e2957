import assert from "node:assert/strict";
import { LEFT_OUT } from "../../../bench/results/outcome.ts";
import type { Results } from "../../../bench/results/results.ts";
import { predictedResults, syntheticResults } from "../../testing.ts";
import { viewOf } from "../browser/view.ts";
import type { Choice } from "../choice.ts";
import { shownAt, textOf } from "../testing.ts";
import { answerSection } from "./answer.ts";
import { headerSection } from "./header.ts";
import { openingSections } from "./opening.ts";
import { ownFiltersSection } from "./own_filters.ts";
import { sceneAnswerSection } from "./scene_answer.ts";
import { sceneScores } from "./scene_scores.ts";
import { selectorsSection } from "./selectors.ts";

const FAMILIES = { baseline: ["dual", "kawase"], pyramid: ["pyramid-quasi"], custom: ["mine"] };

const timeOf = (median: number) => ({ median, low: median, high: median, samples: [] });

/** A run in which each filter is slower than the one before it, by 1 ms, and every PSNR is 70. */
function orderedRun(sigmas: number[]): Results {
  const results = syntheticResults({ families: FAMILIES, sigmas });
  for (const entry of results.quality) entry.psnr = 70;
  for (const entry of results.timing) {
    entry.timeMs = timeOf(1 + results.filters.findIndex(({ id }) => id === entry.filter));
  }
  return results;
}

/** The answer's winners at the chosen σ, from the lowest quality up. */
function winnersAt(results: Results, choice: Choice): string[] {
  const row = answerSection(shownAt(results, choice)).source.match(/aria-current="true".*?<\/tr>/s);
  return [...row![0].matchAll(/"winner"><a.*?>(.*?)</g)].map((match) => match[1]!);
}

/** The values that the menus open with. */
function openingMenus(results: Results): FormData {
  const { source } = selectorsSection(results, shownAt(results).facts.ownIds);
  const menus = new FormData();
  for (const [, name, options] of source.matchAll(/<select name="(\w+)">(.*?)<\/select>/gs)) {
    const [, value] = options!.match(/value="([^"]*)"\s+selected/) ??
      options!.match(/value="(.*?)"/)!;
    menus.set(name!, value!);
  }
  return menus;
}

Deno.test("the answer and the chart open on one winner, though a filter has just one image", () => {
  const results = orderedRun([4, 16]);
  for (const entry of results.quality.filter(({ image }) => image === "coffee")) {
    // The fastest passes on the image that every filter has, and by its mean, but not on this one.
    if (entry.filter === "dual" && entry.sigma === 4) entry.psnr = 39;
    if (entry.filter === "pyramid-quasi") Object.assign(entry, LEFT_OUT, { psnr: undefined });
  }
  const menus = openingMenus(results);
  const chartWinner = () => viewOf(results, menus).front.find(({ psnr }) => psnr >= 40)!.filter;
  for (const [sigma, winner] of [["4", "kawase"], ["16", "dual"]] as const) {
    menus.set("sigma", sigma);
    assert.equal(chartWinner(), winner);
    assert.equal(winnersAt(results, { sigma })[0], winner);
  }
  menus.set("sigma", "4");
  menus.set("image", "astronaut");
  assert.equal(chartWinner(), "dual");
  assert.equal(winnersAt(results, { sigma: "4", image: "astronaut" })[0], "dual");
  assert.deepEqual(winnersAt(results, { sigma: "4", pooling: "mean" }), ["dual", "dual", "kawase"]);
  assert.equal(winnersAt(results, { sigma: "4", family: "custom" })[0], "mine");
});

Deno.test("the page opens with the user's filters, at a σ that they ran at", () => {
  const results = orderedRun([4, 16]);
  assert.equal(openingMenus(results).get("sigma"), "16");
  for (const entry of [...results.quality, ...results.timing]) {
    if (entry.filter !== "mine" || entry.sigma === 4) continue;
    Object.assign(entry, {
      status: "skipped",
      reason: "fixed",
      psnr: undefined,
      timeMs: undefined,
    });
  }
  assert.equal(openingMenus(results).get("sigma"), "4");
  assert.match(
    textOf(openingSections(shownAt(results, { sigma: "4" }))),
    /^ Your filters mine Measured at σ 4, .* dual is 4.0× as fast, and 0.0 dB better 4.00 ms · 70.0 dB/,
  );
  const elsewhere = textOf(ownFiltersSection(shownAt(results, { sigma: "16" })));
  assert.match(elsewhere, /skipped: fixed It ran at σ 4/);
  assert.doesNotMatch(elsewhere, /\d (ms|dB)/);
});

Deno.test("a built-in variant is not taken for the user's", () => {
  const results = syntheticResults({ families: { baseline: ["lowrank-3"] }, sigmas: [4] });
  assert.equal(ownFiltersSection(shownAt(results)).source, "");
});

Deno.test("figures, artefacts and commands are those of the chosen border and rounding", () => {
  const results = orderedRun([4, 16]);
  const settings = (["clamp", "mirror"] as const).flatMap((border) =>
    (["nearest", "truncate"] as const).map((rounding) => ({ border, rounding }))
  );
  const identity = { ...results.timing[0]!, timeMs: undefined };
  results.quality = settings.flatMap((each, index) =>
    results.quality.map((entry) => ({ ...entry, ...each, psnr: 71 + index }))
  );
  results.timing = settings.flatMap((each) =>
    results.timing.map((entry) => ({ ...entry, ...each }))
  );
  results.artefacts = [
    { ...identity, ...settings[0], borderError: 0 },
    { ...identity, ...settings[2], borderError: 0.15 },
  ];
  const artefacts = [
    /No visible artefact/,
    /not measured/,
    /Visible: Border error 15.0%/,
    /not measured/,
  ];
  settings.forEach((each, index) => {
    const text = textOf(openingSections(shownAt(results, { ...each, sigma: "4" })));
    assert.deepEqual([...new Set(text.match(/7\d\.0 dB/g))], [`${71 + index}.0 dB`]);
    assert.equal(text.includes("--border clamp"), each.border === "clamp");
    const [, atSigma4, atSigma16] = text.split(/σ (?:4|16) dual/);
    assert.match(atSigma4!, artefacts[index]!);
    assert.doesNotMatch(atSigma16!, /visible/i);
  });
  const absent = textOf(answerSection(shownAt(results, { border: "repeat" })));
  assert.match(absent, /No ranked filter was scored with this choice/);
});

Deno.test("scenes follow the Border menu, and have their predicted times", () => {
  const results = predictedResults();
  const onScene = <Case extends { filter: string; sigma: number }>(cases: Case[]) =>
    cases.filter(({ filter, sigma }) => sigma === 4 && ["quick", "slow"].includes(filter))
      .map((entry) => ({ ...entry, varying: true as const, scene: "ramp" }));
  const scored = onScene(results.quality.filter(({ image }) => image === "coffee"))
    .map((entry) => ({ ...entry, image: "ramp", psnr: 65 }));
  results.sceneQuality = [
    ...scored,
    ...scored.map((entry) => ({ ...entry, border: "clamp" as const, psnr: 33 })),
  ];
  results.sceneTiming = onScene(results.timing);
  results.predictions!.push(...onScene(results.predictions!));

  const mirrored = shownAt(results, { border: "mirror" });
  assert.match(
    textOf(sceneScores(mirrored)),
    /predicted ms, card at 1920×1080 slow ★ yours 65.0 90.0 \S+ 0.200 quick/,
  );
  assert.match(textOf(sceneAnswerSection(mirrored)), /quick ★ yours 2.00 ms ·/);
  const predicted = shownAt(results, { border: "mirror", time: "card" });
  assert.match(textOf(sceneAnswerSection(predicted)), /slow ★ yours 0.200 ms predicted/);

  const clamped = shownAt(results, { border: "clamp" });
  assert.match(textOf(sceneScores(clamped)), /33.0/);
  assert.doesNotMatch(textOf(sceneScores(clamped)), /65.0|0.200|90.0/);
  assert.match(textOf(sceneAnswerSection(clamped)), /No filter has a time on a scene/);
});

Deno.test("the header names the device, links back, and says that a run stopped", () => {
  const results = orderedRun([4]);
  assert.doesNotMatch(textOf(headerSection(results)), /stopped/);
  results.environment.deviceName = "<i>Pixel";
  Object.assign(results.timing[0]!, { status: "skipped", reasonCode: "not-reached" });
  const { source } = headerSection(results, { href: "../index.html", label: "History" });
  assert.match(
    source,
    /href="..\/index.html"[^]*stopped early[^]*&#60;i&#62;Pixel \(Test Adapter\)/,
  );
});
