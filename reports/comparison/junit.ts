/**
 * A comparison as JUnit XML: a suite for each case, and a test for each check.
 *
 * @module
 */
import { type Check, type Comparison, isRegression } from "../../bench/results/comparison.ts";
import { counted } from "../page/format.ts";
import { explain } from "./outline.ts";

/** Regressions fail, and unsure and unjudged checks are skipped. A last suite counts those cases. */
export function renderJunit({ cases: compared, notJudged = 0, strict }: Comparison): string {
  const message = `${notJudged} of ${counted(compared.length, "case")} not judged.`;
  const open: Check = {
    measure: "status",
    subject: "of every case",
    verdict: strict ? "worse" : "unjudged",
    message,
  };
  const cases = [...compared, ...notJudged > 0 ? [{ name: "Not judged", checks: [open] }] : []];
  return [
    `<?xml version="1.0" encoding="UTF-8"?>`,
    `<testsuites name="blurbench" ${totals(cases.flatMap(({ checks }) => checks))}>`,
    ...cases.flatMap(({ name, checks }) => [
      `  <testsuite name="${escape(name)}" ${totals(checks)}>`,
      ...checks.map((check) => `    ${testCase(name, check)}`),
      "  </testsuite>",
    ]),
    "</testsuites>\n",
  ].join("\n");
}

function isSkipped({ verdict }: Check): boolean {
  return verdict === "unsure" || verdict === "unjudged";
}

function totals(checks: readonly Check[]): string {
  const [failures, skipped] = [isRegression, isSkipped].map((is) => checks.filter(is).length);
  return `tests="${checks.length}" failures="${failures}" errors="0" skipped="${skipped}"`;
}

function testCase(caseName: string, check: Check): string {
  const message = escape(explain(check));
  const outcome = isRegression(check)
    ? `<failure type="${check.verdict}" message="${message}">${message}</failure>`
    : isSkipped(check)
    ? `<skipped message="${check.verdict}: ${message}"/>`
    : `<system-out>${check.verdict}: ${message}</system-out>`;
  const name = escape(`${check.measure} ${check.subject}`.trim());
  return `<testcase classname="${escape(caseName)}" name="${name}">${outcome}</testcase>`;
}

/** XML 1.0 (§2.2) cannot hold most control characters, even as references, so they become U+FFFD. */
function escape(text: string): string {
  return text
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}
