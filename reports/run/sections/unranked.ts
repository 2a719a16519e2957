import type { Results } from "../../../bench/results/results.ts";
import { rivalsKey, summarise } from "../../../bench/results/summary.ts";
import { UNRANKED } from "../../../bench/results/unranked.ts";
import { section } from "../../page/elements.ts";
import { html, type Markup } from "../../page/markup.ts";
import { figuresPhrase } from "../../page/standing.ts";
import { filterLink } from "./filter_link.ts";

/** The plug-ins that are no uniform blur of the whole frame, with their figures and the reason. */
export function unrankedSection(results: Results): Markup {
  const rows = summarise(results).filter(({ unranked }) => unranked);
  if (rows.length === 0) return html``;
  const entries = [...Map.groupBy(rows, ({ filter }) => filter)].map(([filter, own]) => {
    const figures = own.map((row) =>
      html`<li><span class="muted">${rivalsKey(row)}:</span> ${figuresPhrase(row)}</li>`
    );
    return html`
      <li>
        <b>${filterLink(results.filters, filter)}</b>. ${UNRANKED[own[0]!.unranked!].reason}.
        <ul>${figures}</ul>
      </li>
    `;
  });
  const lead = html`
    <p>
      These do another job than a uniform blur of the whole frame, so they are compared with none.
      A PSNR is that of the worst image.
    </p>
  `;
  return section(
    "unranked",
    "Measured, but not ranked",
    lead,
    html`<ul class="entries">${entries}</ul>`,
  );
}
