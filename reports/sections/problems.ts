import { NOT_APPLICABLE } from "../../bench/outcome.ts";
import { type AnyCase, casesOf, type Results } from "../../bench/results.ts";
import { sizeOf } from "../../bench/summary.ts";
import { counted, formatSize, listed } from "../format.ts";
import { html, type Markup } from "../markup.ts";

/** Every skipped or failed case of the run, whatever the menus select. Failures come first. */
export function problemsSection(results: Results): Markup {
  const applicable = casesOf(results).filter(({ reason }) => reason !== NOT_APPLICABLE.reason);
  const cases = ["failed", "skipped"]
    .flatMap((status) => applicable.filter((entry) => entry.status === status));
  if (cases.length === 0) return html``;
  const groups = Map.groupBy(cases, (c) => JSON.stringify([c.filter, c.status, c.reason]));
  const entries = [...groups.values()].map((group) => problem(group, results.artefacts ?? []));
  return html`
    <section id="problems">
      <h2>What did not run</h2>
      <p>Across the whole run, ${counted(cases.length, "case")} gave no number.</p>
      <ul class="entries">${entries}</ul>
    </section>
  `;
}

function problem(cases: AnyCase[], artefacts: readonly AnyCase[]): Markup {
  const { filter, status, reason = "no reason recorded" } = cases[0]!;
  const name = (entry: AnyCase): string => {
    const subject = "image" in entry
      ? entry.image
      : artefacts.includes(entry)
      ? "artefacts"
      : "timing";
    return `${subject}, σ ${entry.sigma}, ${formatSize(sizeOf(entry))}, ${entry.format}`;
  };
  return html`
    <li>
      <code>${filter}</code> <span class="${status}">${status}</span>: ${reason}
      <details>
        <summary>${counted(cases.length, "case")}, at σ ${listed(
          cases.map((c) => c.sigma),
        )}</summary>
        <ul>${cases.map((entry) => html`<li>${name(entry)}</li>`)}</ul>
      </details>
    </li>
  `;
}
