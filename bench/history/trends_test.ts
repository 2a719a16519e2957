import assert from "node:assert/strict";
import type { Results } from "../results/results.ts";
import { type Trend, TrendLog } from "./trends.ts";

const CASE = { family: "test", width: 8, height: 8, sigma: 4, format: "rgba16float", status: "ok" };

function runOf(cases: object) {
  const results = { environment: { cpu: "one" }, quality: [], timing: [], ...cases };
  return results as unknown as Results;
}

function trendsOf(runs: Results[]): Trend[] {
  const log = new TrendLog();
  for (const results of runs) log.add(results);
  return log.filters().flatMap((filter) => log.trendsOf(filter));
}

Deno.test("a new option starts its own trend and is no step in the old one", () => {
  const entry = { ...CASE, filter: "a", image: "coffee", psnr: 50 };
  const runs = [entry, entry, { ...entry, psnr: 40, linear: true }];
  const trends = trendsOf(runs.map((entry) => runOf({ quality: [entry] })));
  assert.deepEqual(trends.map(({ values }) => values), [[50, 50, null], [null, null, 40]]);
  assert.deepEqual(trends.flatMap(({ changePoints }) => changePoints), []);
});

Deno.test("a fall in alpha alone is a step", () => {
  const runs = [60, 60, 41].map((alphaPsnr) =>
    runOf({ quality: [{ ...CASE, filter: "a", image: "shadow", psnr: 200, alphaPsnr }] })
  );
  const { changePoints } = trendsOf(runs).find(({ measure }) => measure === "alphaPsnr")!;
  assert.deepEqual(changePoints, [{ from: 1, to: 2 }]);
});

Deno.test("times from one frame are plotted, but make no step", () => {
  const times = [1, 1, 1, 1, 1, 2, 2, 2, 2];
  const timed = (filter: string, median: number, frames: number) => ({
    ...CASE,
    filter,
    timeMs: { median, low: median, high: median, samples: Array(frames).fill(median) },
  });
  const trendWith = (frames: number) =>
    trendsOf(
      times.map((ms) =>
        runOf({ timing: [timed("a", ms, frames), timed("b", 1, 9), timed("c", 1, 9)] })
      ),
    )[0]!;
  assert.deepEqual(trendWith(9).changePoints, [{ from: 4, to: 5, ratio: 2 }]);
  assert.deepEqual([trendWith(1).values, trendWith(1).changePoints], [times, []]);
});

Deno.test("any change in predicted time is a step, unless the profile changed", () => {
  const runs = [[1, 2], [1.001, 2], [3, 4], [0.5, 4, "atomics"], [3, 4]].map((
    [predictedMs, exponent, lowerBound],
  ) =>
    runOf({
      profiles: [{ name: "card", exponent }],
      predictions: [{ ...CASE, filter: "a", profile: "card", predictedMs, lowerBound }],
    })
  );
  const [{ measure, values, changePoints, profileChanges }] = trendsOf(runs) as [Trend];
  assert.deepEqual([measure, values], ["predicted", [1, 1.001, 3, null, 3]]);
  assert.deepEqual([changePoints, profileChanges], [[{ from: 0, to: 1 }], [2]]);
});
