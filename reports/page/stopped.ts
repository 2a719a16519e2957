/**
 * What is said of a run that ended before its last case.
 *
 * @module
 */
import { wasNotReached } from "../../bench/results/outcome.ts";
import { casesOf, type Results } from "../../bench/results/results.ts";
import { sigmaName } from "../../image/sigma.ts";
import { unique } from "../../support/numbers.ts";
import { counted, listed } from "./format.ts";
import { type Content, html } from "./markup.ts";

/** How much a stopped run lacks, as a clause, or nothing if it reached every case. */
export function missingCases(results: Results): string | undefined {
  const cases = casesOf(results);
  const missing = cases.filter(wasNotReached).length;
  if (missing === 0) return undefined;
  const count = `${missing} of its ${counted(cases.length, "case")} ` +
    `${missing === 1 ? "was" : "were"} not reached`;
  const blurs = [...results.quality, ...results.timing].filter(wasNotReached);
  const sigmas = unique(blurs.toSorted((a, b) => a.sigma - b.sigma).map(sigmaName));
  return sigmas.length > 0 ? `${count}, which leaves σ ${listed(sigmas)} incomplete` : count;
}

/** The warning at the top of a stopped run's report. A finished run has none. */
export function stoppedNotice(results: Results): Content {
  const missing = missingCases(results);
  return missing !== undefined && html`
    <p class="notice" id="stopped-notice">
      <strong>This run stopped early:</strong> ${missing}.
      A filter that was not measured may beat those that were.
    </p>
  `;
}
