/**
 * Everything that `gate` and `compare` write and print.
 *
 * @module
 */
import { join } from "node:path";
import {
  type ComparedPictures,
  type Comparison,
  isRegression,
} from "../../bench/results/comparison.ts";
import { requireWritable, writeAtomically } from "../../host/files.ts";
import { writeJson } from "../../host/json.ts";
import { DENO } from "../../host/platform.ts";
import { EXIT } from "../../host/process.ts";
import { ADVICE_TITLE, adviceOn } from "../../reports/comparison/advice.ts";
import { comparisonPage } from "../../reports/comparison/html.ts";
import { renderJunit } from "../../reports/comparison/junit.ts";
import { renderMarkdown } from "../../reports/comparison/markdown.ts";
import {
  headline,
  sectionsOf,
  verdictTable,
  warningsOf,
} from "../../reports/comparison/outline.ts";
import { renderPage } from "../../reports/page/page.ts";
import { messageOf } from "../../support/errors.ts";
import { inertInLogs, oneLine, styled, table } from "./terminal.ts";

const FILES = {
  json: "comparison.json",
  markdown: "summary.md",
  junit: "junit.xml",
  html: "comparison.html",
};

/** Fails now, not after minutes of measuring, if an output could not be written to `out`. */
export function requireComparisonWritable(out: string): void {
  for (const name of Object.values(FILES)) requireWritable(join(out, name));
}

/** Prints a comparison, writes its files to `out`, and sets the exit code if it did not pass. */
export async function publishComparison(
  comparison: Comparison,
  pictures: readonly ComparedPictures[],
  out: string,
): Promise<void> {
  // Printed first, so that a full disk cannot lose the findings.
  console.log(findingsText(comparison));
  const summary = renderMarkdown(comparison);
  writeJson(join(out, FILES.json), comparison);
  writeAtomically(join(out, FILES.markdown), summary);
  writeAtomically(join(out, FILES.junit), renderJunit(comparison));
  writeAtomically(
    join(out, FILES.html),
    await renderPage(DENO, comparisonPage(comparison, pictures)),
  );
  appendStepSummary(summary);
  console.log(`\nWrote ${Object.values(FILES).join(", ")} to ${oneLine(out)}`);
  console.log(styled(["bold", comparison.passed ? "green" : "red"], headline(comparison)));
  // Set either way, since a plug-in module may have set it too.
  Deno.exitCode = comparison.passed ? 0 : exitCodeOfFailure(comparison);
}

/** A plug-in with nothing judged is bad input, unless there is also a regression to report. */
export function exitCodeOfFailure({ cases, unjudgedPlugins }: Comparison): number {
  const regressed = cases.some(({ checks }) => checks.some(isRegression));
  return unjudgedPlugins?.length && !regressed ? EXIT.badInput : EXIT.regression;
}

/** All that the terminal shows before the last lines. The advice is last, where a reader looks. */
export function findingsText(comparison: Comparison): string {
  const { header, rows } = verdictTable(comparison);
  const lines = rows.map(({ name, cells, fails }) => ({
    cells: [name, ...cells.map(({ text }) => text)],
    style: fails ? "red" as const : undefined,
  }));
  return [
    oneLine(`Compared ${comparison.head.label} with ${comparison.base.label}.`),
    table(header, "l".repeat(header.length), lines),
    ...sectionsOf(comparison).map(({ title, fails, remarks }) =>
      [
        styled(fails ? ["bold", "red"] : "bold", title),
        ...remarks.map(({ caseName, text }) => `  ${oneLine(`${caseName} · ${text}`)}`),
      ].join("\n")
    ),
    ...comparison.notes.map((note) => `Note: ${oneLine(note)}`),
    ...warningsOf(comparison).map((warning) => styled("yellow", `Warning: ${oneLine(warning)}`)),
    ...adviceText(comparison),
  ].join("\n\n");
}

/** The advice as one paragraph, or none. */
function adviceText(comparison: Comparison): string[] {
  const lines = adviceOn(comparison).flatMap(({ text, json }) => [
    oneLine(text),
    ...json ? inertInLogs(json).split("\n") : [],
  ]);
  if (lines.length === 0) return [];
  return [[styled("bold", ADVICE_TITLE), ...lines.map((line) => `  ${line}`)].join("\n")];
}

function appendStepSummary(summary: string): void {
  const path = Deno.env.get("GITHUB_STEP_SUMMARY");
  if (!path) return;
  try {
    Deno.writeTextFileSync(path, `\n${summary}`, { append: true });
  } catch (error) {
    console.error(oneLine(`Warning: cannot append to GITHUB_STEP_SUMMARY: ${messageOf(error)}`));
  }
}
