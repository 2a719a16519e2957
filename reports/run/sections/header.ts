import { casesOf, type Results } from "../../../bench/results/results.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import {
  adapterName,
  borderWarnings,
  driftWarning,
  softwareNotice,
} from "../../page/environment.ts";
import { counted, listed } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";

/** The title, what ran where, and any warning that a reader must see before the numbers. */
export function headerSection(results: Results): Markup {
  const { environment, quality } = results;
  const cases = casesOf(results);
  const filterCount = new Set(cases.map((entry) => entry.filter)).size;
  const failedCount = cases.filter((entry) => entry.status === "failed").length;
  const shapes = listed(cases.flatMap((entry) => entry.shape ?? []));
  const reference = shapes
    ? `the exact ${shapes}`
    : quality.some((entry) => entry.truncate !== undefined)
    ? `a Gaussian cut at ${
      listed(quality.map((entry) => `${entry.truncate ?? DEFAULTS.truncate}σ`))
    }`
    : "an exact Gaussian";
  const warnings = [...borderWarnings(results), driftWarning(results)];
  const failureNotice = html`
    <p class="notice">
      <strong>${counted(failedCount, "case")} failed.</strong>
      <a href="#problems">See which, and why.</a>
    </p>
  `;
  return html`
    <header>
      <div class="masthead">
        <p class="kicker">blurbench · ${environment.date.slice(0, 10)}</p>
        <button type="button" id="theme" class="controls" aria-pressed="false">Dark theme</button>
      </div>
      <h1>GPU blurs, by time and quality</h1>
      <p class="lede">
        ${counted(filterCount, "filter")} on ${adapterName(
          environment,
        )}. Quality is PSNR against ${reference}, and time is the GPU work for one frame.
      </p>
      ${softwareNotice(environment)} ${failedCount > 0 && failureNotice}
      ${warnings.map((warning) => warning && html`<p class="notice">${warning}</p>`)}
    </header>
  `;
}
