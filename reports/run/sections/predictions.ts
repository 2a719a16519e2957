import {
  checkedPredictions,
  predictingProfiles,
  type ShownResults,
  withPredictedTimes,
} from "../../../bench/results/predicted.ts";
import type { Results } from "../../../bench/results/results.ts";
import { rivalsKey, summarise } from "../../../bench/results/summary.ts";
import { CATALOGUE } from "../../../filters/catalogue.ts";
import { scrollingTable, section, tableRow } from "../../page/elements.ts";
import { isOneFrame, ONE_FRAME_NOTE } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import {
  CHECKED_HEADINGS,
  checkedCells,
  checkedSummary,
  formatTimeOrBound,
  profileErrorNote,
  unpredictedNotes,
} from "../../page/predictions.ts";
import { standing } from "../../page/standing.ts";
import { answerTables } from "./answer.ts";
import { filterLink } from "./filter_link.ts";
import { timeOptions } from "./selectors.ts";

/** A copy of the Time menu, over the answers that it chooses among. */
export function answerTimeMenu(results: Results): Markup {
  if (predictingProfiles(results).length === 0) return html``;
  return html`
    <p class="controls" id="answer-time">
      <label>Time <select autocomplete="off">${timeOptions(results)}</select></label>
    </p>
  `;
}

/** The fastest filter for each quality, by each profile. With no script, all of them show. */
export function predictedAnswerSections(results: Results): Markup {
  const answers = predictingProfiles(results).map((profile) => {
    const predicted = withPredictedTimes(results, profile);
    const notes = unpredictedNotes(summarise(predicted));
    return html`
      <section data-profile="${profile.name}">
        <h2>The fastest for each quality, predicted for ${profile.name}</h2>
        <p>
          These times were not measured. They are each pass’s counted work at the profile’s rates.
          ${profileErrorNote(profile)} <span class="muted">Source: ${profile.source}</span>
        </p>
        ${answerTables(predicted)}
        ${notes.length > 0 && html`
          <details class="unpredicted">
            <summary>Filters with no predicted time, and why</summary>
            <ul>${notes.map((note) => html`<li>${note}</li>`)}</ul>
          </details>
        `}
      </section>
    `;
  });
  return answers.length > 0 ? html`<div id="predicted">${answers}</div>` : html``;
}

/** Where the user's own filters stand, as measured and by each profile. */
export function ownFiltersSection(results: Results): Markup {
  const predicted = predictingProfiles(results)
    .map((profile) => withPredictedTimes(results, profile));
  if (predicted.length === 0) return html``;
  const rows = [results, ...predicted].flatMap(ownFilterRows);
  if (rows.length === 0) return html``;
  const header = ["Filter", "Case", "Time is", "Time (ms)", "Where it stands"];
  return section("own-filters", "Your filters", scrollingTable("Standings", header, rows));
}

function ownFilterRows(results: ShownResults): Markup[] {
  const basis = results.predictedFor ? `predicted for ${results.predictedFor.name}` : "measured";
  return [...Map.groupBy(summarise(results), rivalsKey)].flatMap(([setting, rivals]) =>
    rivals.filter(({ filter }) => !CATALOGUE.some(({ id }) => id === filter)).map((row) => {
      const cells = [setting, basis, formatTimeOrBound(row) ?? "—", standing(row, rivals)];
      return tableRow(filterLink(results.filters, row.filter), cells);
    })
  );
}

/** Predicted against measured, for each profile of the run's own adapter. */
export function predictionCheckSection(results: Results): Markup {
  const parts = (results.profiles ?? []).flatMap((profile) => {
    const checked = checkedPredictions(results, profile);
    if (checked.length === 0) return [];
    const rows = checked.map(checkedCells).map(([filter, ...cells]) => tableRow(filter, cells));
    const hasOneFrame = checked.some(({ timed }) => isOneFrame(timed.timeMs));
    return html`
      <p>
        The profile ${profile.name} was measured on this adapter. ${checkedSummary(checked)}
        ${hasOneFrame && ONE_FRAME_NOTE}
      </p>
      ${scrollingTable(`Predicted by ${profile.name}`, CHECKED_HEADINGS, rows)}
    `;
  });
  if (parts.length === 0) return html``;
  return section("prediction-check", "Predicted against measured", parts);
}
