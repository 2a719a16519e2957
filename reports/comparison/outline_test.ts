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
  const { remarks } = sectionsOf(comparisonOf({ dual }))[0]!;
  assert.deepEqual(remarks.map(({ text }) => text), ["quality on coffee, cat: Why."]);
});

Deno.test("a case that runs on neither side is listed without failing", () => {
  const [section] = sectionsOf(
    comparisonOf({ dual: [{ measure: "status", verdict: "unjudged" }] }),
  );
  assert.deepEqual([section?.title, section?.fails], ["Not judged", false]);
});

Deno.test("the headline names the measures that were not judged, but not stored times", () => {
  const comparison = comparisonOf({
    dual: [{ measure: "work", verdict: "unjudged" }, { measure: "time", verdict: "unjudged" }],
  });
  assert.match(headline({ ...comparison, notJudged: 1 }), /For work or time, 1 case was not/);
  assert.match(headline({ ...comparison, notJudged: 1, acceptable: false }), /For work, 1 case/);
});

Deno.test("a loss that a loosened tolerance lets through is shown as a loss", () => {
  const loosened = "Loosened from 0.1 to 20 dB.";
  const comparison = comparisonOf({
    dual: [{ verdict: "worse", before: 45, after: 33, loosened, accepted: loosened }],
  });
  assert.match(headline(comparison), /^Passed.*\(1 loosened\)/);
  assert.equal(verdictTable(comparison).rows[0]!.cells[0]!.text, "worse -12.00 dB (loosened)");
  assert.equal(sectionsOf(comparison)[0]!.remarks[0]!.text, `quality on coffee: Why. ${loosened}`);
});
