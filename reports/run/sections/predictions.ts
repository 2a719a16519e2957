import { checkedPredictions } from "../../../bench/results/predicted.ts";
import { sizeName } from "../../../image/image.ts";
import { scrollingTable, section, tableRow } from "../../page/elements.ts";
import { isOneFrame, ONE_FRAME_NOTE } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import {
  CHECKED_HEADINGS,
  checkedCells,
  checkedSummary,
  profileErrorNote,
  unpredictedNotes,
} from "../../page/predictions.ts";
import { agree, choiceOf } from "../choice.ts";
import { chosenRun, inChosenFamily, shownProfiles } from "../chosen_rows.ts";
import { answerTables } from "./answer.ts";
import type { Shown } from "./shown.ts";

/** The fastest filter for each quality, by each profile that the choice shows. */
export function predictedAnswerSections(shown: Shown): Markup {
  const { results, choice } = shown;
  const answers = shownProfiles(results, choice).map((profile) => {
    const { groups } = chosenRun(results, choice, profile);
    const notes = unpredictedNotes(inChosenFamily(groups.flat(), choice));
    return html`
      <section data-profile="${profile.name}">
        <h2>The fastest for each quality, predicted for ${profile.name}</h2>
        <p>
          These times were not measured. They are each pass’s counted work at the profile’s rates.
          ${profileErrorNote(profile)} <span class="muted">Source: ${profile.source}</span>
        </p>
        ${answerTables(shown, profile)}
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

/** Predicted against measured, if the run has a profile of its own adapter. */
export function predictionCheckSection(shown: Shown): Markup {
  const { results } = shown;
  if (!results.profiles?.some((each) => checkedPredictions(results, each).length > 0)) {
    return html``;
  }
  const checks = html`<div id="prediction-checks">${predictionChecks(shown)}</div>`;
  return section("prediction-check", "Predicted against measured", checks);
}

/** The chosen cases' predictions beside their times, for each profile of the run's own adapter. */
export function predictionChecks({ results, choice }: Shown): Markup {
  const parts = (results.profiles ?? []).flatMap((profile) => {
    const checked = checkedPredictions(results, profile).filter(({ timed }) => {
      const { family } = timed;
      return agree(
        { ...choiceOf(timed), size: sizeName(timed), family, time: profile.name },
        choice,
      );
    });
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
  if (parts.length > 0) return html`${parts}`;
  return html`<p>No case was both timed and predicted with this choice.</p>`;
}
