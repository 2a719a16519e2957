import { settingName } from "../../../bench/results/case.ts";
import { LEFT_OUT, OVER_BUDGET } from "../../../bench/results/outcome.ts";
import { type AnyCase, casesOf, type Results } from "../../../bench/results/results.ts";
import { sigmaName } from "../../../image/sigma.ts";
import { section } from "../../page/elements.ts";
import { counted, listed } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";

/** Every skipped or failed case of the run, whatever the menus select. Failures come first. */
export function problemsSection(results: Results): Markup {
  const applicable = casesOf(results).filter(({ reasonCode }) => reasonCode !== "not-applicable");
  const cases = ["failed", "skipped"]
    .flatMap((status) => applicable.filter((entry) => entry.status === status));
  if (cases.length === 0) return html``;
  const groups = Map.groupBy(cases, (entry) => `${entry.status} ${reasonOf(entry)}`);
  const artefacts = [...results.artefacts ?? [], ...results.sceneArtefacts ?? []];
  const entries = [...groups.values()].map((group) => problem(group, artefacts));
  const count = counted(cases.length, "case");
  const lead =
    html`<p>Across the whole run, whatever the menus choose, ${count} gave no number.</p>`;
  return section("problems", "What did not run", lead, html`<ul class="entries">${entries}</ul>`);
}

/** Why a case has no number. Skips for want of time differ only in estimates, so share a reason. */
function reasonOf({ reason = "no reason recorded", reasonCode }: AnyCase): string {
  if (reasonCode === "default-suite") return LEFT_OUT.reason;
  return reasonCode === "over-budget" ? `too slow on this adapter: ${OVER_BUDGET}` : reason;
}

/** What a case measures: its image's name, "artefacts" or "timing". */
function subjectOf(entry: AnyCase, artefacts: readonly AnyCase[]): string {
  if ("image" in entry) return String(entry.image);
  return artefacts.includes(entry) ? "artefacts" : "timing";
}

/** One item of the list: the cases that share a status and a reason. */
function problem(cases: AnyCase[], artefacts: readonly AnyCase[]): Markup {
  const { status } = cases[0]!;
  const sigmas = listed(cases.map(sigmaName));
  const name = (entry: AnyCase): string =>
    `${entry.filter}: ${subjectOf(entry, artefacts)}, ${settingName(entry)}`;
  return html`
    <li>
      ${listed(cases.map(({ filter }) => filter))}
      <span class="${status}">${status}</span>: ${reasonOf(cases[0]!)}
      <details>
        <summary>${counted(cases.length, "case")}, at σ ${sigmas}</summary>
        <ul>${cases.map((entry) => html`<li>${name(entry)}</li>`)}</ul>
      </details>
    </li>
  `;
}
