import assert from "node:assert/strict";
import type { Results } from "../../bench/results/results.ts";
import { syntheticResults } from "../testing.ts";
import { bencherMetrics, bencherMetricsV1 } from "./bencher.ts";
import { githubBenchmarks } from "./github_benchmark.ts";
import { measuresOf } from "./measures.ts";

function oneFilter(): Results {
  const results = syntheticResults({ families: { a: ["dual"] }, images: ["x"], sigmas: [2] });
  Object.assign(results.quality[0]!, { psnr: 45, ssim: 0.9, maxError: 0.1 });
  results.timing[0]!.timeMs = { median: 2, low: 1, high: 3, samples: [1, 2, 3] };
  return results;
}

Deno.test("Bencher gets latency in nanoseconds, with its interval", () => {
  assert.deepEqual(bencherMetrics(oneFilter()), {
    "dual on x, σ 2, 512×512, rgba16float": {
      psnr: { value: 45 },
      ssim: { value: 0.9 },
      "max-error": { value: 0.1 },
    },
    "dual, σ 2, 1920×1080, rgba16float": {
      latency: { value: 2e6, lower_value: 1e6, upper_value: 3e6 },
      passes: { value: 4 },
      "samples-per-pixel": { value: 12.5 },
    },
  });
});

Deno.test("github-action-benchmark gets each figure in its own direction", () => {
  assert.deepEqual(githubBenchmarks(oneFilter(), "bigger"), [
    { name: "dual on x, σ 2, 512×512, rgba16float: psnr", unit: "dB", value: 45 },
    { name: "dual on x, σ 2, 512×512, rgba16float: ssim", unit: "SSIM", value: 0.9 },
  ]);
  assert.deepEqual(githubBenchmarks(oneFilter(), "smaller").map((x) => x.value), [0.1, 2, 4, 12.5]);
});

Deno.test("skipped and failed cases get no number, even if one was stored", () => {
  const results = oneFilter();
  results.quality[0]!.status = "skipped";
  results.timing[0]!.status = "failed";
  assert.deepEqual(measuresOf(results), []);
});

Deno.test("an option makes a new name, and a repeated name is refused", () => {
  const results = oneFilter();
  results.quality.push({ ...results.quality[0]!, linear: true });
  assert.equal(Object.keys(bencherMetrics(results)).length, 3);
  results.quality.push(results.quality[0]!);
  assert.throws(() => measuresOf(results), /two cases have this name/);
});

Deno.test("version 1 of Bencher's format has a list of variants under each name", () => {
  assert.deepEqual(bencherMetricsV1(oneFilter())["dual, σ 2, 1920×1080, rgba16float"], [{
    measures: {
      latency: { value: 2e6, lower_value: 1e6, upper_value: 3e6 },
      passes: { value: 4 },
      "samples-per-pixel": { value: 12.5 },
    },
  }]);
});

Deno.test("one frame's time is exported with no bounds", () => {
  const results = oneFilter();
  results.timing[0]!.timeMs = { median: 2, low: 2, high: 2, samples: [2] };
  const name = "dual, σ 2, 1920×1080, rgba16float";
  assert.deepEqual(bencherMetrics(results)[name]!.latency, { value: 2e6 });
  assert.deepEqual(bencherMetricsV1(results)[name]![0]!.measures.latency, { value: 2e6 });
  assert.deepEqual(githubBenchmarks(results, "smaller")[1], {
    name: `${name}: time`,
    unit: "ms",
    value: 2,
    extra: "The time of one frame, whose error is unknown",
  });
});
