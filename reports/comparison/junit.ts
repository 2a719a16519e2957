/**
 * A comparison as JUnit XML: a suite for each case, and a test for each check.
 *
 * @module
 */
import { type Check, type Comparison, isRegression } from "../../bench/results/comparison.ts";
import { counted } from "../page/format.ts";
import { explain } from "./outline.ts";

interface TestSuite {
  name: string;
  checks: readonly Check[];
}

/** Regressions fail, and unsure and unjudged checks are skipped. A last suite counts those cases. */
export function renderJunit(comparison: Comparison): string {
  const suites: TestSuite[] = [...comparison.cases];
  if (comparison.notJudged) suites.push(notJudgedSuite(comparison));
  return [
    `<?xml version="1.0" encoding="UTF-8"?>`,
    `<testsuites name="blurbench" ${totals(suites.flatMap(({ checks }) => checks))}>`,
    ...suites.flatMap(({ name, checks }) => [
      `  <testsuite name="${escape(name)}" ${totals(checks)}>`,
      ...checks.map((check) => `    ${testCase(name, check)}`),
      "  </testsuite>",
    ]),
    "</testsuites>\n",
  ].join("\n");
}

/** One test that says how many cases were not judged. It fails if the gate is strict. */
function notJudgedSuite({ cases, notJudged, strict }: Comparison): TestSuite {
  const check: Check = {
    measure: "status",
    subject: "of every case",
    verdict: strict ? "worse" : "unjudged",
    message: `${notJudged} of ${counted(cases.length, "case")} not judged.`,
  };
  return { name: "Not judged", checks: [check] };
}

function isSkipped({ verdict }: Check): boolean {
  return verdict === "unsure" || verdict === "unjudged";
}

function totals(checks: readonly Check[]): string {
  const failures = checks.filter(isRegression).length;
  const skipped = checks.filter(isSkipped).length;
  return `tests="${checks.length}" failures="${failures}" errors="0" skipped="${skipped}"`;
}

function testCase(caseName: string, check: Check): string {
  const name = escape(`${check.measure} ${check.subject}`.trim());
  return `<testcase classname="${escape(caseName)}" name="${name}">${outcomeOf(check)}</testcase>`;
}

function outcomeOf(check: Check): string {
  const { verdict } = check;
  const message = escape(explain(check));
  if (isRegression(check)) {
    return `<failure type="${verdict}" message="${message}">${message}</failure>`;
  }
  if (isSkipped(check)) return `<skipped message="${verdict}: ${message}"/>`;
  return `<system-out>${verdict}: ${message}</system-out>`;
}

/** XML 1.0 (§2.2) cannot hold most control characters, even as references, so they become U+FFFD. */
function escape(text: string): string {
  return text
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}
