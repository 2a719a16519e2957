/**
 * What to do about a comparison that did not pass.
 *
 * @module
 */
import { type Comparison, isRegression } from "../../bench/results/comparison.ts";
import { unique } from "../../support/numbers.ts";
import { listed } from "../page/format.ts";

/** A paragraph, and any JSON to paste that follows it. */
export interface Advice {
  text: string;
  json?: string;
}

/** The heading of the advice in every view. */
export const ADVICE_TITLE = "What to do";

/** The steps that would make the comparison pass. There are none if it does. */
export function adviceOn(comparison: Comparison): Advice[] {
  const { passed, cases, unjudgedPlugins, strict, notJudged } = comparison;
  if (passed) return [];
  const advice: Advice[] = [];
  const failures = cases.flatMap(({ checks }) => checks).filter(isRegression);
  const overBudget = failures.filter(({ budgetMs }) => budgetMs !== undefined);
  // A new baseline does nothing for a budget.
  const beyondAcceptance = comparison.acceptable === false ? overBudget.length : 0;
  if (failures.length > beyondAcceptance) advice.push(howToAccept(comparison));
  if (overBudget.length > 0) {
    advice.push({
      text: "A budget holds whatever the base is, so later gates will fail on it too. Make the " +
        `filter cheaper, or raise its "maxPredictedMs".`,
    });
  }
  if (unjudgedPlugins?.length) {
    const ids = listed(unjudgedPlugins.map(({ filter }) => filter));
    advice.push({
      text: `Give ${ids} a case that can run, such as a σ within reach in "sigma". ` +
        `No "accept" entry lets a plug-in pass unjudged.`,
    });
  }
  if (strict && notJudged) {
    advice.push({
      text: "A strict gate needs a verdict on every case. Remove the cause of each that has " +
        "none, or leave that case out. A time that is unsure needs more --seconds.",
    });
  }
  return advice;
}

/** A sentence for each `accept` entry that has lapsed. */
export function lapsedEntries({ lapsed = [] }: Comparison): string[] {
  return lapsed.map(({ filter, measures, reason }) =>
    `The "accept" entry for ${filter} (${listed(measures)}: "${reason}") has lapsed, because ` +
    "the base has it too. Reword its reason to accept another change, or remove it."
  );
}

function howToAccept(comparison: Comparison): Advice {
  if (comparison.acceptable === false) {
    return {
      text: `Fix the regressions or, if they are intended, replace ${comparison.base.label} with ` +
        `the results.json of a run of the new version. "accept" has no effect on stored results.`,
    };
  }
  return {
    text: "Fix the regressions or, if they are intended, add this to blurbench.json with your " +
      "own reason:",
    json: acceptJson(comparison),
  };
}

/** A config that accepts every failing measure, with a line for each filter. */
function acceptJson({ cases, base }: Comparison): string {
  // With the commit in it, the entry differs from any that was pasted before and has lapsed.
  const reason = `Say why this differs from ${base.commit?.slice(0, 10) ?? base.label}`;
  const entries = [...Map.groupBy(cases, ({ filter }) => filter)].flatMap(([filter, own]) => {
    const failures = own.flatMap(({ checks }) => checks).filter(isRegression);
    if (failures.length === 0) return [];
    const measures = unique(failures.map(({ measure }) => quoted(measure))).join(", ");
    return `  { "filter": ${quoted(filter)}, "measures": [${measures}], ` +
      `"reason": ${quoted(reason)} }`;
  });
  return `{ "gate": { "accept": [\n${entries.join(",\n")}\n] } }`;
}

/** A JSON string with no invisible character, so that it survives a terminal, XML and a copy. */
function quoted(text: string): string {
  return JSON.stringify(text).replace(
    /(?! )[\p{C}\p{Z}]/gu,
    (character) => character.split("").map(unicodeEscape).join(""),
  );
}

function unicodeEscape(codeUnit: string): string {
  return `\\u${codeUnit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
