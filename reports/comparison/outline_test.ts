import assert from "node:assert/strict";
import { headline, sectionsOf, verdictTable } from "./outline.ts";
import { comparisonOf, mixedComparison } from "./testing.ts";

Deno.test("the headline counts regressions, and accepted and unsure checks apart", () => {
  assert.equal(
    headline(mixedComparison()),
    "Failed: 1 regression in 1 of 5 cases (1 accepted, 1 unsure, 1 new).",
  );
  assert.equal(headline(comparisonOf({ dual: [{}] })), "Passed: no regressions in 1 case.");
});

Deno.test("a cell shows the largest loss that was not accepted", () => {
  const worse = { verdict: "worse", before: 45 } as const;
  const { header, rows } = verdictTable(comparisonOf({
    dual: [{}, { ...worse, after: 30, accepted: "Fine." }, { ...worse, after: 44 }, {
      ...worse,
      after: 42,
    }],
  }));
  assert.deepEqual(header, ["Case", "Quality", "Work", "Time"]);
  assert.deepEqual(rows[0]!.cells.map(({ text }) => text), ["WORSE -3.00 dB", "-", "-"]);
});

Deno.test("artefacts get a column when a case has them", () => {
  const { header } = verdictTable(comparisonOf({ dual: [{ measure: "artefacts" }] }));
  assert.equal(header.at(-1), "Artefacts");
});

Deno.test("a message that several images share is said once", () => {
  const dual = ["coffee", "cat"].map((subject) => ({ subject, verdict: "worse" as const }));
  assert.deepEqual(sectionsOf(comparisonOf({ dual }))[0]!.remarks, [{
    caseName: "dual",
    text: "coffee, cat: Why.",
  }]);
});

Deno.test("a case that runs on neither side is listed without failing", () => {
  const [section] = sectionsOf(
    comparisonOf({ dual: [{ measure: "status", verdict: "unjudged" }] }),
  );
  assert.deepEqual([section?.title, section?.fails], ["Unmeasured", false]);
});
