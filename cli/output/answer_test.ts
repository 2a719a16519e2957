import assert from "node:assert/strict";
import { compareStored } from "../../bench/gate/compare.ts";
import { policySchema } from "../../bench/gate/policy.ts";
import { LEFT_OUT } from "../../bench/results/outcome.ts";
import type { Results } from "../../bench/results/results.ts";
import { readResults } from "../../host/stored.ts";
import type { Size } from "../../image/image.ts";
import { unevenResults } from "../../reports/testing.ts";
import { range } from "../../support/numbers.ts";
import { runSummary } from "./answer.ts";

const STORED = readResults(new URL("../testdata/v1/results.json", import.meta.url).pathname);
const blur = {
  family: "test",
  width: 64,
  height: 64,
  format: "rgba16float",
  status: "ok",
} as const;

/** Filters by their time and their PSNR on two images, at three σ. */
function runOf(filters: Record<string, [ms: number, first: number, second?: number]>): Results {
  const cases = [4, 16, 64].flatMap((sigma) =>
    Object.entries(filters).map(([filter, figures]) => ({
      entry: { ...blur, filter, sigma },
      figures,
    }))
  );
  return {
    ...STORED,
    filters: [],
    sceneQuality: [],
    sceneTiming: [],
    artefacts: [],
    quality: cases.flatMap(({ entry, figures: [, ...scores] }) =>
      ["a", "b"].map((image, n) => ({
        ...entry,
        image,
        truncate: 5,
        linear: false,
        ...scores[n] ? { psnr: scores[n] } : LEFT_OUT,
      }))
    ),
    timing: cases.map(({ entry, figures: [ms] }) => ({
      ...entry,
      timeMs: { median: ms, low: 0.99 * ms, high: 1.01 * ms, samples: [] },
    })),
  };
}

const crowd = Object.fromEntries(
  range(50).map((n) => [`other${n}`, [20 + n, 30, 30] as [number, number, number]]),
);
const RUN = runOf({
  uneven: [1, 70, 56.9],
  even: [2, 61, 61],
  mine: [8, 58, 58],
  best: [9, 80, 80],
  slow: [900, 50],
  ...crowd,
});

Deno.test("a long run prints its answer in under 40 lines, by the worst image", () => {
  const text = runSummary(RUN, ["mine", "best"]);
  assert.ok(text.split("\n").length + 2 < 40, text);
  assert.match(text, /σ 16 +uneven 1\.00 ms +uneven 1\.00 ms +even 2\.00 ms/);
  assert.match(text, /mine +σ 4 +8\.00 +58\.0 +unknown +even is 4\.0× as fast, and 3\.0 dB better/);
  assert.match(text, /best +σ 64 .*nothing else reaches its PSNR/);
  assert.match(text, /Scored on a alone.*\n3 cases of slow\./);
  assert.doesNotMatch(text, /other7|Left out/);
});

Deno.test("--all prints every table, and so does a short run", () => {
  assert.match(runSummary(RUN, [], true), /other7[^]*slow +900 .* 50\.0 on a/);
  assert.match(
    runSummary(runOf({ only: [1, 45, 45] }), []),
    /only 1\.00 ms +none +none[^]*95% interval/,
  );
});

Deno.test("a run that was timed at another default size is not a regression, and is not passed as judged", () => {
  const resized = { ...RUN, timing: RUN.timing.map((entry) => ({ ...entry, width: 32 })) };
  const compared = (size?: Size[]) => {
    const [base, head] = [RUN, resized].map((results) => ({
      label: "",
      results: { ...results, settings: { ...STORED.settings!, size } },
    }));
    return compareStored(base!, head!, policySchema.parse({}));
  };
  assert.deepEqual([compared().passed, compared().notJudged, compared([blur]).passed], [
    true,
    165,
    false,
  ]);
});

Deno.test("a score comes with its format between passes, its interior figure and its channel", () => {
  const results = unevenResults();
  results.environment.rounding = "truncate";
  const text = runSummary(results, ["rough"], true);
  assert.match(text, /fine 4\.00 ms †\n[^]*\n† fine keeps float32 .* --intermediate rgba16float/);
  assert.equal(text.match(/float32 between passes/g)!.length, 1);
  assert.match(text, /rough +σ 4 +1\.00 +41\.0 in alpha +42\.0 +rgba16float/);
  assert.match(text, /clamped \(clamp\) .* 54\.0 +66\.0 +55\.0 .* rgba16float/);
  assert.match(text, /The adapter truncates float16/);
});

Deno.test("one frame's time is marked, and ranks no filter of the user's", () => {
  const results = unevenResults();
  results.timing[0]!.timeMs = { median: 1, low: 1, high: 1, samples: [1] };
  const text = runSummary(results, ["rough"]);
  assert.match(text, /rough ≈1\.00 ms ~/);
  assert.match(text, /one frame cannot rank them/);
});
