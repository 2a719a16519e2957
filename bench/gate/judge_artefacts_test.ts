import assert from "node:assert/strict";
import type { ArtefactCase } from "../results/results.ts";
import { judgeArtefacts } from "./judge_artefacts.ts";
import { type Policy, thresholdsFor } from "./policy.ts";

const BEFORE: ArtefactCase = {
  filter: "mine",
  family: "custom",
  width: 192,
  height: 192,
  sigma: 16,
  format: "rgba16float",
  status: "ok",
  measuredSigma: 15,
  centroidShift: [0, 0],
  gain: 1,
  borderError: 0,
  popping: 1.1,
  nanFootprint: 1000,
};

function verdicts(change: Partial<ArtefactCase>, policy: Policy = {}, bases = [BEFORE]): string {
  return judgeArtefacts(bases, { ...BEFORE, ...change }, thresholdsFor(policy, "mine"))
    .map(({ verdict }) => verdict).join();
}

Deno.test("a measure is worse when it moves away from its ideal, either way", () => {
  const changes: Partial<ArtefactCase>[] = [
    { centroidShift: [0, -0.5] },
    { gain: 0.99 },
    { gain: 1.01 },
    { measuredSigma: 14 },
    { measuredSigma: undefined },
    { borderError: 0.5 },
    { popping: 4 },
    { nanFootprint: 2000 },
    { status: "failed", reason: "lost" },
  ];
  for (const change of changes) assert.equal(verdicts(change), "worse", JSON.stringify(change));
  assert.equal(verdicts({ measuredSigma: 16 }), "better");
});

Deno.test("rounding is no change", () => {
  assert.equal(verdicts({ gain: 0.9987, centroidShift: [0.02, 0], nanFootprint: 1100 }), "same");
  assert.equal(verdicts({ nanFootprint: 36 }, {}, [{ ...BEFORE, nanFootprint: 25 }]), "same");
});

Deno.test("what cannot be compared does not fail", () => {
  assert.equal(verdicts({ gain: 0.5 }, {}, []), "");
  assert.equal(verdicts({ gain: 0.5, sigma: 4 }), "unjudged");
  assert.equal(verdicts({ popping: undefined }), "unjudged");
  assert.equal(verdicts({ status: "skipped", reasonCode: "over-budget" }), "unjudged");
});

Deno.test("a filter's own tolerance replaces that one, and keeps the others", () => {
  const policy = {
    artefactTolerances: { gain: 0.2 },
    filters: { "m*": { artefactTolerances: { centroidShift: 1 } } },
  };
  assert.equal(verdicts({ gain: 0.9, centroidShift: [0.5, 0] }, policy), "same");
  assert.equal(verdicts({ borderError: 0.5 }, policy), "worse");
});

Deno.test("a tolerance is given in the unit of its figure", () => {
  const changes: [Partial<ArtefactCase>, RegExp][] = [
    [{ measuredSigma: 14 }, /%\); .* is 2%\.$/],
    [{ borderError: 0.5 }, /50\.0%; .* is 1%\.$/],
    [{ centroidShift: [0, 1] }, /px; .* is 0\.1 px\.$/],
    [{ gain: 0.9 }, /0\.9000; .* is 0\.005\.$/],
    [{ popping: 4 }, /×; .* is 1×\.$/],
    [{ nanFootprint: 2000 }, /px; .* is 250 px\.$/],
  ];
  for (const [change, message] of changes) {
    const [check] = judgeArtefacts([BEFORE], { ...BEFORE, ...change }, thresholdsFor({}, "mine"));
    assert.match(check!.message, message);
  }
});
