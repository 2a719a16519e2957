/**
 * A comparison as JUnit XML: a suite for each case, and a test for each check.
 *
 * @module
 */
import { type Check, type Comparison, isRegression } from "../../bench/results/comparison.ts";
import { counted } from "../page/format.ts";
import { ADVICE_TITLE, adviceOn } from "./advice.ts";
import { explain, notJudgedSentence, warningsOf } from "./outline.ts";

interface TestSuite {
  name: string;
  checks: readonly Check[];
}

/**
 * Regressions fail, and unsure and unjudged checks are skipped. Further suites have what was not
 * judged, and the warnings and advice.
 */
export function renderJunit(comparison: Comparison): string {
  const suites: TestSuite[] = [...comparison.cases];
  const gaps = gapsOf(comparison);
  if (gaps.length > 0) suites.push({ name: "Not judged", checks: gaps });
  return [
    `<?xml version="1.0" encoding="UTF-8"?>`,
    `<testsuites name="blurbench" ${totals(suites.flatMap(({ checks }) => checks))}>`,
    ...suites.flatMap(({ name, checks }) => [
      `  <testsuite name="${escape(name)}" ${totals(checks)}>`,
      ...checks.map((check) => `    ${testCase(name, check)}`),
      "  </testsuite>",
    ]),
    ...adviceSuite(comparison),
    "</testsuites>\n",
  ].join("\n");
}

/**
 * A failing test for each plug-in with nothing judged, and one that counts the cases that were not
 * judged, which fails if the gate is strict.
 */
function gapsOf(comparison: Comparison): Check[] {
  const { cases, notJudged, strict, unjudgedPlugins = [] } = comparison;
  const gaps = unjudgedPlugins.map(({ filter, reason }): Check => ({
    measure: "status",
    subject: `of ${filter}`,
    verdict: "worse",
    message: `Nothing of this plug-in was judged. ${reason}`,
  }));
  if (notJudged) {
    const share = `${notJudged} of ${counted(cases.length, "case")} not judged.`;
    gaps.push({
      measure: "status",
      subject: "of every case",
      verdict: strict ? "worse" : "unjudged",
      message: `${share} ${notJudgedSentence(comparison)}`,
    });
  }
  return gaps;
}

/** The lines of a suite with no tests, whose output is the warnings and the advice, if any. */
function adviceSuite(comparison: Comparison): string[] {
  const lines = [
    ...warningsOf(comparison).map((warning) => `Warning: ${warning}`),
    ...adviceOn(comparison).flatMap(({ text, json }) => json ? [text, json] : [text]),
  ];
  if (lines.length === 0) return [];
  return [
    `  <testsuite name="${ADVICE_TITLE}" ${totals([])}>`,
    `    <system-out>${escape(lines.join("\n"))}</system-out>`,
    "  </testsuite>",
  ];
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
