import assert from "node:assert/strict";
import type { Results } from "../results/results.ts";
import { compareStored } from "./compare.ts";

function timedRun(samples: number[]) {
  const timing = [{
    filter: "mine",
    family: "custom",
    width: 64,
    height: 64,
    sigma: 4,
    format: "rgba16float",
    status: "ok",
    timeMs: { median: 5, low: 5, high: 5, samples },
    work: { passes: 2, samplesPerPixel: 8 },
  }];
  return { label: "", results: { environment: {}, quality: [], timing } as unknown as Results };
}

Deno.test("a stored time from one frame is never the same as another", () => {
  const verdict = (before: number[], after: number[]) =>
    compareStored(timedRun(before), timedRun(after), {}).cases[0]!.checks
      .find(({ measure }) => measure === "time")!.verdict;
  const many = Array(9).fill(5);
  assert.equal(verdict(many, many), "same");
  assert.equal(verdict([5], many), "unsure");
  assert.equal(verdict(many, [5]), "unsure");
});
