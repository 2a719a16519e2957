import assert from "node:assert/strict";
import { MAX_SUMMARY_CHARACTERS, renderMarkdown } from "./markdown.ts";
import { AWKWARD, comparisonOf, mixedComparison } from "./testing.ts";

Deno.test("a summary puts regressions first, and gives an acceptance's reason", () => {
  const summary = renderMarkdown(mixedComparison());
  assert.deepEqual(summary.match(/(?<=^### ).*/gm), [
    "Regressions",
    "What to do",
    "Accepted",
    "Unsure",
    "New",
    "Not judged",
    "Notes",
    "Cases",
  ]);
  assert.match(summary, /Accepted: Less flicker\./);
  assert.doesNotMatch(summary, /Left out/);
});

Deno.test("thousands of regressions fit the limit, and those left out are counted", () => {
  const cases = Array.from({ length: 5000 }, (_, i) => [`case ${i}`, [{ verdict: "worse" }]]);
  const summary = renderMarkdown(comparisonOf(Object.fromEntries(cases)));
  const shown = summary.match(/^- \*\*case/gm)!.length;
  assert(summary.length < MAX_SUMMARY_CHARACTERS && shown > 1000);
  assert(
    summary.includes(
      `Regressions, ${
        5000 - shown
      } of 5000; What to do, 1 of 1; Notes, 1 of 1; Cases, 5000 of 5000.`,
    ),
  );
});

Deno.test("one huge message or label does not crowd out the rest", () => {
  const huge = "|".repeat(100_000);
  const comparison = comparisonOf({ [huge]: [{ verdict: "worse", message: huge }] });
  const summary = renderMarkdown({ ...comparison, base: { label: huge }, notes: [huge] });
  assert(summary.length < MAX_SUMMARY_CHARACTERS);
  assert.match(summary, /…[^]*### Cases/);
});

Deno.test("a user's text stays text wherever it appears", () => {
  const comparison = comparisonOf({ [AWKWARD]: [{ verdict: "worse", message: AWKWARD }] });
  const summary = renderMarkdown({ ...comparison, base: { label: AWKWARD }, notes: [AWKWARD] });
  const escaped = 'a\\|b \\<img src="x"\\> \\`c\\` @\u2060team #\u20601 \\&amp; #\u2060 d \\[31m';
  assert.equal(summary.split(escaped).length - 1, 5);
  assert(summary.isWellFormed());
});
