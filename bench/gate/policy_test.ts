import assert from "node:assert/strict";
import {
  acceptedReason,
  type Policy,
  policySchema,
  thresholdsFor,
  withoutLapsed,
} from "./policy.ts";

Deno.test("with no policy, the thresholds are those of the manual", () => {
  const { qualityTolerance, timeThreshold, workTolerance, minPsnr } = thresholdsFor({}, "mine");
  assert.deepEqual([qualityTolerance, timeThreshold, workTolerance], [0.1, 10, 0]);
  assert.equal(minPsnr, undefined);
});

Deno.test("a filter's thresholds lie over the gate's, and later patterns win", () => {
  const policy = {
    timeThreshold: 15,
    minPsnr: 30,
    filters: { "bloom-*": { minPsnr: 45, workTolerance: 5 }, "bloom-fast": { minPsnr: 40 } },
  };
  const limitsOf = (id: string) => {
    const { minPsnr, workTolerance, timeThreshold } = thresholdsFor(policy, id);
    return [minPsnr, workTolerance, timeThreshold];
  };
  assert.deepEqual(limitsOf("dual"), [30, 0, 15]);
  assert.deepEqual(limitsOf("bloom-fine"), [45, 5, 15]);
  assert.deepEqual(limitsOf("bloom-fast"), [40, 5, 15]);
});

const ACCEPTING: Policy = {
  accept: [{ filter: "bloom-*", measures: ["work", "time"], reason: "A pass to grade in" }],
};

Deno.test("an acceptance covers only its filters and its measures", () => {
  assert.equal(acceptedReason(ACCEPTING, "bloom-fast", "time"), "A pass to grade in");
  assert.equal(acceptedReason(ACCEPTING, "bloom-fast", "quality"), undefined);
  assert.equal(acceptedReason(ACCEPTING, "dual", "time"), undefined);
});

Deno.test("an acceptance lapses once the base has it, and one with a new reason does not", () => {
  const reasonAgainst = (base: Policy) =>
    acceptedReason(withoutLapsed(ACCEPTING, base), "bloom-fast", "work");
  assert.equal(reasonAgainst({}), "A pass to grade in");
  assert.equal(reasonAgainst(structuredClone(ACCEPTING)), undefined);
  const earlier = { ...ACCEPTING.accept![0]!, reason: "An earlier change" };
  assert.equal(reasonAgainst({ accept: [earlier] }), "A pass to grade in");
});

Deno.test("a misspelt key, a negative tolerance and an acceptance with no reason are refused", () => {
  assert.ok(policySchema.safeParse(ACCEPTING).success);
  const mistakes = [
    { minPSNR: 40 },
    { qualityTolerance: -1 },
    { accept: [{ filter: "dual", measures: ["work"], reason: "" }] },
  ];
  for (const policy of mistakes) assert.equal(policySchema.safeParse(policy).success, false);
});
