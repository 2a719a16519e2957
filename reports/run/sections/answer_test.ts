import assert from "node:assert/strict";
import { caseKey } from "../../../bench/results/case.ts";
import type { Results } from "../../../bench/results/results.ts";
import { syntheticResults } from "../../testing.ts";
import { shownAt } from "../testing.ts";
import { answerSection } from "./answer.ts";

type Figures = [psnrs?: [number, number], medianMs?: number];

/** A run at σ 4 on two images. Each interval reaches 1 ms either side of its median. */
function runOf(figures: Record<string, Figures>): Results {
  const results = syntheticResults({ families: { test: Object.keys(figures) }, sigmas: [4] });
  results.quality.forEach((entry, index) => {
    entry.psnr = figures[entry.filter]![0]?.[index % 2];
    if (entry.psnr === undefined) entry.status = "skipped";
  });
  for (const entry of results.timing) {
    const median = figures[entry.filter]![1];
    if (median) entry.timeMs = { median, low: median - 1, high: median + 1, samples: [] };
    else Object.assign(entry, { status: "skipped", timeMs: undefined });
  }
  return results;
}

/** The section's source, for filters that pass as built in. */
function sourceOf(results: Results): string {
  return answerSection({ ...shownAt(results), facts: { ownIds: [], refusals: [] } }).source;
}

/** The text of each element of a kind in the section, but for how to ship a winner. */
function texts(results: Results, tag: string): string[] {
  const source = sourceOf(results).replace(/<div class="shipping">.*?(?=<\/td>)/gs, "");
  return [...source.matchAll(new RegExp(`<${tag}\\b.*?</${tag}>`, "gs"))]
    .map(([cell]) => cell.replace(/<\/?a\b.*?>/gs, "").replace(/(<.*?>|\s)+/gs, " ").trim());
}

Deno.test("each cell gives the winner by its worst image, or says that there is none", () => {
  const results = runOf({ copy: [[20, 20], 2], a: [[38, 44], 5], b: [[59.96, 59.96], 20] });
  assert.deepEqual(texts(results, "td"), [
    "b 20.0 ms · 60.0 dB · 10.0× copy",
    "b 20.0 ms · 60.0 dB · 10.0× copy",
    "No filter reaches it Nearest: b, 59.9 dB",
  ]);
  assert.match(sourceOf(results), /"winner"><a href="#filter-2">b</);
});

Deno.test("rivals that overlap, were not timed or were not scored are named", () => {
  const results = runOf({ a: [[45, 45], 5], b: [[45, 45], 6], c: [[55, 55]], d: [undefined, 2] });
  assert.deepEqual(texts(results, "td"), [
    "a 5.00 ms · 45.0 dB Too close to call: b Good enough, but not timed: c",
    "No timed filter reaches it Good enough, but not timed: c",
    "No scored filter reaches it Nearest: c, 55.0 dB",
  ]);
  assert.match(texts(results, "figcaption")[0]!, /Not scored, so not ruled out: d at σ 4\./);
});

Deno.test("each timed size has its own table and its own winner", () => {
  const results = runOf({ a: [[70, 70], 5], b: [[70, 70], 20] });
  const [a, b] = results.timing.map((entry) => ({ ...entry, width: 64, height: 32 }));
  results.timing.push({ ...a!, timeMs: b!.timeMs }, { ...b!, timeMs: a!.timeMs });
  assert.deepEqual(texts(results, "h3"), ["1920×1080, rgba16float", "64×32, rgba16float"]);
  assert.equal(texts(results, "td").map((cell) => cell[0]).join(""), "aaabbb");
});

Deno.test("a merged run warns of its shards, and takes no multiple across them", () => {
  const results = runOf({ copy: [[20, 20], 2], a: [[70, 70], 5] });
  const merged = { ...results, timedTogether: results.timing.map((entry) => [caseKey(entry)]) };
  assert.equal(texts(merged, "td")[0], "a 5.00 ms · 70.0 dB");
  assert.match(sourceOf(merged), /merged from shards/);
  assert.doesNotMatch(sourceOf(results), /shards/);
});

Deno.test("a faster filter that misses by a hair is named, and never rounded up", () => {
  const results = runOf({ a: [[49.97, 49.97], 5], b: [[70, 70], 20] });
  assert.deepEqual(texts(results, "td").slice(1), [
    "b 20.0 ms · 70.0 dB Just short: a, 49.9 dB in 5.00 ms",
    "b 20.0 ms · 70.0 dB",
  ]);
});
