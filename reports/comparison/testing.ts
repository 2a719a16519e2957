/**
 * Made-up comparisons for tests.
 *
 * @module
 */
import { type Check, type Comparison, isRegression } from "../../bench/results/comparison.ts";

/** Text that means something to Markdown, XML, HTML or a terminal. */
export const AWKWARD = 'a|b <img src="x"> `c` @team #1 &amp;\n# d\x00\x1b[31m\ud800\uffff';

/** A comparison of the named cases. A check is an unchanged quality unless it says otherwise. */
export function comparisonOf(checksByCase: Record<string, Partial<Check>[]>): Comparison {
  const usual: Check = { measure: "quality", subject: "coffee", verdict: "same", message: "Why." };
  const cases = Object.entries(checksByCase).map(([name, checks]) => (
    { name, filter: name, checks: checks.map((check) => ({ ...usual, ...check })) }
  ));
  return {
    schemaVersion: 1,
    passed: !cases.some(({ checks }) => checks.some(isRegression)),
    base: { label: "main" },
    head: { label: "working tree" },
    notes: ["A note."],
    cases,
  };
}

/** One regression among a case of every other kind. */
export function mixedComparison(): Comparison {
  const ratio = { median: 1.08, low: 0.97, high: 1.21, pairs: 40 };
  return comparisonOf({
    steady: [{}, { measure: "time", verdict: "unjudged" }],
    dual: [{}, { verdict: "worse", before: 45, after: 42, message: "PSNR fell by 3 dB." }],
    traded: [{ measure: "work", verdict: "worse", accepted: "Less flicker." }],
    noisy: [{
      measure: "time",
      subject: "640x360",
      verdict: "unsure",
      before: 5,
      after: 5.4,
      ratio,
    }],
    fresh: [{ measure: "status", verdict: "new" }],
  });
}
