import assert from "node:assert/strict";
import { contextPredicting } from "../../bench/testing.ts";
import { FAULTS } from "./faults.ts";
import { filesOf } from "./mutation.ts";
import { outcomeOf } from "./outcome.ts";
import { Project } from "./project.ts";
import { REWRITES } from "./rewrites.ts";

const MUTATIONS = [...FAULTS, ...REWRITES];

Deno.test("every mutation has a name of its own, and makes a change of its own", () => {
  assert.equal(new Set(MUTATIONS.map(({ name }) => name)).size, MUTATIONS.length);
  const seen = new Set();
  for (const { name, subject, edits } of MUTATIONS) {
    const files = filesOf(subject, edits);
    assert.notDeepEqual(files, filesOf(subject), name);
    seen.add([...files.values()].join());
  }
  assert.equal(seen.size, MUTATIONS.length);
  assert.throws(() => filesOf("compute", [["radius", "reach"]]), /times in compute, not once/);
});

Deno.test("a fault is not caught by its cost, or by failing to compile", () => {
  const [fault] = FAULTS;
  const outcome = (...checks) =>
    outcomeOf(fault, { passed: false, cases: [{ filter: fault.subject, checks }] });
  const worse = (measure) => ({ measure, verdict: "worse", message: "" });
  assert.equal(outcome(worse("picture"), worse("work")), "caught");
  assert.equal(outcome({ measure: "picture", verdict: "same" }, worse("work")), "MISSED");
  assert.equal(outcome(worse("status")), "DID NOT RUN");
});

Deno.test("the gate fails faults that photographs hide, and passes a rewrite", async () => {
  using context = await contextPredicting(1e-5);
  using project = await Project.of("separable");
  const expected = {
    saturated: "caught",
    "mediump-sum": "caught",
    "unguarded-sigma": "caught",
    "taps-in-pairs": "passed",
  };
  const flags = { filters: ["separable"], sigma: [4], images: ["camera"], artefacts: false };
  for (const [name, outcome] of Object.entries(expected)) {
    const mutation = MUTATIONS.find((mutation) => mutation.name === name);
    project.write(mutation.edits);
    const comparison = await project.compare(context, flags, { seconds: 0 });
    assert.equal(outcomeOf(mutation, comparison), outcome, name);
  }
});
