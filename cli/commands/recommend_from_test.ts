import assert from "node:assert/strict";
import type { NamedRun } from "../../bench/results/align.ts";
import { NOT_REACHED } from "../../bench/results/outcome.ts";
import { syntheticResults } from "../../reports/testing.ts";
import { answerFromRuns, type StoredQuestion } from "./recommend_from.ts";
import { storedAdvice } from "../output/stored_advice.ts";

const FIGURES: Record<string, { median: number; psnr: number }> = {
  copy: { median: 2, psnr: 20 },
  rough: { median: 4, psnr: 30 },
  fine: { median: 9, psnr: 60 },
};

function run(name: string, { sigmas = [4], images = ["x"] } = {}): NamedRun {
  const results = syntheticResults({ families: { test: Object.keys(FIGURES) }, images, sigmas });
  for (const entry of results.quality) entry.psnr = FIGURES[entry.filter]!.psnr;
  for (const entry of results.timing) entry.timeMs!.median = FIGURES[entry.filter]!.median;
  return { name, results };
}

function advice(runs: NamedRun[], asked: Partial<StoredQuestion> = {}): string {
  const question = { goal: { minPsnr: 40 }, blur: { sigma: 4 }, ...asked };
  return storedAdvice(question.goal, answerFromRuns(runs, question));
}

Deno.test("each file that lacks the σ, size or format is named, with what it lacks", () => {
  const runs = [run("a"), run("b", { sigmas: [8] }), run("c", { sigmas: [2] })];
  assert.throws(() => advice(runs), /InputError: "b" lacks σ 4, .*σ 8.* "c" lacks σ 4, /);
  const size = { width: 8, height: 8 };
  assert.throws(
    () => advice([run("a")], { size, blur: { sigma: 4, format: "rgba8unorm" } }),
    /"a" lacks the size 8×8 and --format rgba8unorm,/,
  );
  const other = run("b");
  for (const entry of [...other.results.quality, ...other.results.timing]) {
    entry.format = "rgba8unorm";
  }
  assert.throws(() => advice([run("a"), other]), /"a" has σ 4, rgba16float; "b" has σ 4, rgba8/);
});

Deno.test("what a stopped run did not reach is not held against the filters", () => {
  const phone = run("b");
  phone.results.environment.deviceName = "Pixel\n8";
  const stopAt = (index: number) =>
    Object.assign(phone.results.quality[index]!, NOT_REACHED, { psnr: undefined });
  stopAt(2);
  const said = advice([run("a"), phone]);
  assert.match(said, /These runs give no answer. "b" \(Pixel 8\) lacks fine at σ 4/);
  assert.match(said, /stopped early: 1 of its 6 cases.*b: Pixel 8/s);
  assert.match(advice([run("a"), phone], { goal: { minPsnr: 25 } }), /Use rough.*stopped early/s);
  // The other run shows that `fine` misses this, whatever the stopped one would have found.
  assert.match(advice([run("a"), phone], { goal: { minPsnr: 70 } }), /No filter reaches 70/);
  [0, 1].forEach(stopAt);
  assert.match(advice([run("a"), phone]), /no answer. "b" .* at σ 4.*the run ended before/);
});

Deno.test("runs on other images are named, with or without a winner", () => {
  const runs = [run("a"), run("b", { images: ["y"] })];
  assert.match(advice(runs), /Use fine.*"a" on x; "b" on y/s);
  assert.match(advice(runs, { goal: { minPsnr: 70 } }), /no answer. .*"a" on x; "b" on y/);
});

Deno.test("runs at different sizes are compared by their multiple of copy", () => {
  const small = run("b");
  assert.doesNotMatch(advice([run("a"), small]), /copy/);
  for (const entry of small.results.timing) Object.assign(entry, { width: 640, height: 360 });
  small.results.timing[0]!.timeMs!.median = 3;
  const runs = [run("a"), small];
  assert.match(advice(runs, { filters: ["fine"] }), /different sizes.*4.5× copy.*3.0× copy/s);
  assert.match(advice(runs, { goal: { maxMs: 5 } }), /Use rough.* at its own size.*--max-ms/s);
  small.results.timing.shift();
  assert.match(advice(runs), /"b" has no time for copy/);
});
