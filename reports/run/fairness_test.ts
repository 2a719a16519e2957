import assert from "node:assert/strict";
import type { Results } from "../../bench/results/results.ts";
import { sideBySidePage } from "../side_by_side/page.ts";
import { unevenResults } from "../testing.ts";
import { viewOf } from "./browser/view.ts";
import { MEAN_OF_IMAGES } from "./choice.ts";
import { answerSection } from "./sections/answer.ts";
import { shownAt, textOf } from "./testing.ts";

function answerOf(results: Results): string {
  return textOf(answerSection(shownAt(results))).replaceAll(" ★ yours", "");
}

Deno.test("the answer says that a winner alone has float32 levels", () => {
  const results = unevenResults();
  assert.match(answerOf(results), /fine 4.00 ms · 70.0 dB rgba32float between passes/);
  assert.match(answerOf(results), /fine keeps float32 .* --intermediate rgba16float/);
  for (const entry of [...results.quality, ...results.timing]) {
    if (entry.filter !== "fine") delete entry.intermediateFormats;
  }
  assert.doesNotMatch(answerOf(results), /--intermediate|no texture/);
});

Deno.test("worst-image scores stand beside the worst image's ceiling, and means beside the mean", () => {
  const results = unevenResults();
  assert.match(answerOf(results), /ceiling on its worst image, .* is 78.0 dB at σ 4/);
  const menus = new FormData();
  menus.set("sigma", "4");
  assert.match(viewOf(results, menus).scope.quality, /scores 78.0 dB/);
  menus.set("image", MEAN_OF_IMAGES);
  assert.match(viewOf(results, menus).scope.quality, /scores a mean of 82.0 dB/);
});

Deno.test("the interior figure shows only where borders differ", () => {
  const results = unevenResults();
  assert.match(answerOf(results), /Short only at the edges: clamped, 66.0 dB away from edges/);
  for (const entry of [...results.quality, ...results.timing]) {
    delete entry.border;
    delete entry.ownBorder;
  }
  assert.doesNotMatch(answerOf(results), /away from edges/);
});

Deno.test("the worst figure says when it is alpha's, with several shadows too", () => {
  const results = unevenResults();
  assert.match(answerOf(results), /rough 1.00 ms · 41.0 dB in alpha/);
  results.quality.find(({ filter }) => filter === "rough")!.alphaPsnr = 90;
  assert.match(answerOf(results), /rough 1.00 ms · 41.0 dB in alpha/);
});

Deno.test("a winner that was timed by one frame says so", () => {
  const results = unevenResults();
  results.timing[0]!.timeMs = { median: 1, low: 1, high: 1, samples: [1] };
  assert.match(answerOf(results), /rough ≈1.00 ms, one frame .* Too close to call/);
  const { body } = sideBySidePage([{ name: "a", results }, { name: "b", results }]);
  assert.match(textOf(body), /rough ≈1.00 one frame/);
});

Deno.test("each rounding has its own answer", () => {
  const results = unevenResults();
  const underBoth = <Case>(cases: Case[]) =>
    (["nearest", "truncate"] as const).flatMap((rounding) =>
      cases.map((entry) => ({ ...entry, rounding }))
    );
  results.quality = underBoth(results.quality);
  results.timing = underBoth(results.timing);
  results.quality.at(-1)!.psnr = 62;
  assert.match(answerOf(results), /rounded to nearest .*· 70.0 dB.* truncated .*· 62.0 dB/);
});

Deno.test("side by side warns of roundings that differ, unless the runs set the same one", () => {
  const runs = (["nearest", "truncate"] as const).map((rounding) => {
    const results = unevenResults();
    results.environment.rounding = rounding;
    return { name: rounding, results };
  });
  assert.match(textOf(sideBySidePage(runs).body), /\(run 1: nearest; run 2: truncate\)/);
  for (const entry of runs.flatMap(({ results }) => results.quality)) entry.rounding = "nearest";
  assert.doesNotMatch(textOf(sideBySidePage(runs).body), /differ in how floats/);
});
