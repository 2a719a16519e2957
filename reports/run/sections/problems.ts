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
  const groups = Map.groupBy(cases, (c) => `${c.status} ${reasonOf(c)}`);
  const entries = [...groups.values()].map((group) => problem(group, results.artefacts ?? []));
  const lead = html`<p>Across the whole run, ${counted(cases.length, "case")} gave no number.</p>`;
  return section("problems", "What did not run", lead, html`<ul class="entries">${entries}</ul>`);
}

/** Skips for want of time differ only in their estimates, so they are told as one. */
function reasonOf({ reason = "no reason recorded", reasonCode }: AnyCase): string {
  if (reasonCode === "default-suite") return LEFT_OUT.reason;
  return reasonCode === "over-budget" ? `too slow on this adapter: ${OVER_BUDGET}` : reason;
}

function problem(cases: AnyCase[], artefacts: readonly AnyCase[]): Markup {
  const { status } = cases[0]!;
  const name = (entry: AnyCase): string => {
    const subject = "image" in entry
      ? entry.image
      : artefacts.includes(entry)
      ? "artefacts"
      : "timing";
    return `${entry.filter}: ${subject}, ${settingName(entry)}`;
  };
  return html`
    <li>
      ${listed(cases.map(({ filter }) => filter))}
      <span class="${status}">${status}</span>: ${reasonOf(cases[0]!)}
      <details>
        <summary>${counted(cases.length, "case")}, at σ ${listed(
          cases.map(sigmaName),
        )}</summary>
        <ul>${cases.map((entry) => html`<li>${name(entry)}</li>`)}</ul>
      </details>
    </li>
  `;
}
