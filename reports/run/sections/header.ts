import { predictingProfiles } from "../../../bench/results/predicted.ts";
import { casesOf, type Results } from "../../../bench/results/results.ts";
import { undeclaredWarnings } from "../../../bench/results/unranked.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import {
  adapterName,
  borderWarnings,
  driftWarning,
  softwareNotice,
} from "../../page/environment.ts";
import { counted, listed } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { runRounding } from "../../page/rounding.ts";
import { stoppedNotice } from "../../page/stopped.ts";

/** A link to the page that a report was reached from. */
export interface BackLink {
  href: string;
  label: string;
}

/** The title, what ran where, and any warning that a reader must see before the numbers. */
export function headerSection(results: Results, backLink?: BackLink): Markup {
  const { environment } = results;
  const cases = casesOf(results);
  const filterCount = new Set(cases.map((entry) => entry.filter)).size;
  const failedCount = cases.filter((entry) => entry.status === "failed").length;
  const { deviceName } = environment;
  const adapter = deviceName
    ? `${deviceName} (${adapterName(environment)})`
    : adapterName(environment);
  const reference = referenceName(results);
  const warnings = [
    ...undeclaredWarnings(results.filters),
    ...borderWarnings(results),
    driftWarning(results),
  ];
  const failureNotice = html`
    <p class="notice">
      <strong>${counted(failedCount, "case")} failed.</strong>
      <a href="#problems">See which, and why.</a>
    </p>
  `;
  const profiles = listed(predictingProfiles(results).map(({ name }) => name));
  const seePredictions = profiles &&
    html`<a href="#predicted">See the times predicted for ${profiles}.</a>`;
  const back = backLink && html`
    <a href="${backLink.href}" rel="up">← ${backLink.label}</a> ·
  `;
  return html`
    <header>
      <div class="masthead">
        <p class="kicker">${back}blurbench · ${environment.date.slice(0, 10)}</p>
        <button type="button" id="theme" class="controls" aria-pressed="false">Dark theme</button>
      </div>
      <h1>GPU blurs, by time and quality</h1>
      ${stoppedNotice(results)}
      <p class="lede">
        ${counted(
          filterCount,
          "filter",
        )} on ${adapter}. Quality is PSNR against ${reference}, and time is the GPU work for one frame.
        ${environment.rounding && runRounding(results)}
      </p>
      ${softwareNotice(environment, seePredictions)} ${failedCount > 0 && failureNotice}
      ${warnings.map((warning) => warning && html`<p class="notice">${warning}</p>`)}
    </header>
  `;
}

/** What the run was scored against, such as "an exact Gaussian". */
function referenceName(results: Results): string {
  const shapes = listed(casesOf(results).flatMap((entry) => entry.shape ?? []));
  if (shapes) return `the exact ${shapes}`;
  const { quality } = results;
  if (quality.every((entry) => entry.truncate === undefined)) return "an exact Gaussian";
  const cuts = quality.map((entry) => `${entry.truncate ?? DEFAULTS.truncate}σ`);
  return `a Gaussian cut at ${listed(cuts)}`;
}
