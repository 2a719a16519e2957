import { rivalsKey } from "../../../bench/results/summary.ts";
import { UNRANKED } from "../../../bench/results/unranked.ts";
import { sigmaName } from "../../../image/sigma.ts";
import { section } from "../../page/elements.ts";
import { html, type Markup } from "../../page/markup.ts";
import { figuresPhrase } from "../../page/standing.ts";
import { agree } from "../choice.ts";
import { chosenProfile, chosenRun, psnrRule } from "../chosen_rows.ts";
import { filterLink } from "./filter_link.ts";
import type { Shown } from "./shown.ts";

/** The plug-ins that are no uniform blur of the whole frame, with their figures and the reason. */
export function unrankedSection({ results, choice }: Shown): Markup {
  const profile = chosenProfile(results, choice);
  const rows = chosenRun(results, choice, profile).groups.flat()
    .filter((row) => row.unranked && agree({ sigma: sigmaName(row), family: row.family }, choice));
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
      ${results.quality.length > 0 && `A PSNR is ${psnrRule(results, choice)}.`}
      ${profile && `Times are predicted for ${profile.name}, and were not measured.`}
    </p>
  `;
  return section(
    "unranked",
    "Measured, but not ranked",
    lead,
    html`<ul class="entries">${entries}</ul>`,
  );
}
