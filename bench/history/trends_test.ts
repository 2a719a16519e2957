import assert from "node:assert/strict";
import type { Results } from "../results/results.ts";
import { trendsOf } from "./trends.ts";

const CASE = { family: "test", width: 8, height: 8, sigma: 4, format: "rgba16float", status: "ok" };

function runOf(cases: object) {
  const results = { environment: { cpu: "one" }, quality: [], timing: [], ...cases };
  return { name: "", results: results as unknown as Results };
}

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
