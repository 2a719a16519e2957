import assert from "node:assert/strict";
import released from "../cli/testdata/v1/results.json" with { type: "json" };
import { compareResults } from "../mod.ts";

/** The released results, with a change made to their first scored case. */
function changed(change) {
  const results = structuredClone(released);
  change(results.quality.find(({ status }) => status === "ok"));
  return results;
}

Deno.test("compareResults fails a loss of quality beyond its tolerance, and says why", () => {
  const worse = changed((entry) => entry.psnr -= 1);
  const { passed, summary } = compareResults(released, worse, { strict: false });
  assert.equal(passed, false);
  assert.match(summary, /^Failed: 1 regression[^]*PSNR/);
  assert.ok(compareResults(released, worse, { strict: false, qualityTolerance: 2 }).passed);
  assert.ok(compareResults(released, released).passed);
});

Deno.test("a case that was not judged fails, unless strict is false", () => {
  const skipped = changed((entry) => {
    delete entry.psnr;
    Object.assign(entry, { status: "skipped", reasonCode: "over-budget", reason: "too slow" });
  });
  const { passed, summary, notJudged } = compareResults(skipped, skipped);
  assert.deepEqual([passed, notJudged], [false, 1]);
  assert.match(summary, /not judged[^]*too slow/);
});

Deno.test("runs with nothing in common do not pass, and a wrong argument is named", () => {
  const empty = {
    ...released,
    quality: [],
    timing: [],
    artefacts: [],
    sceneQuality: [],
    sceneTiming: [],
  };
  assert.throws(() => compareResults(empty, empty), /no measured case in common/);
  assert.throws(() => compareResults(released, {}), /"after" is not a valid results file/);
  assert.throws(() => compareResults(released, released, { minPsnr: "40" }), /at minPsnr/);
  assert.throws(() => compareResults(released, released, { maxPredictedMs: 1 }), /needs a profile/);
});
