import type { FilterInfo, Results } from "../../bench/results.ts";
import { html, type Markup } from "../markup.ts";

/** What each filter is and where it was published, by family. */
export function filtersSection({ filters }: Results): Markup {
  if (filters.length === 0) return html``;
  const families = [...Map.groupBy(filters, (info) => info.family)].map(([family, members]) =>
    html`
      <h3>${family}</h3>
      <dl>${members.map(entry)}</dl>
    `
  );
  return html`<section id="filters"><h2>The filters</h2>${families}</section>`;
}

function entry({ id, summary, source }: FilterInfo): Markup {
  return html`
    <dt><code>${id}</code></dt>
    <dd>${summary} ${source && html`<cite>${source}</cite>`}</dd>
  `;
}
