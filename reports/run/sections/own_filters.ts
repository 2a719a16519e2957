import type { Entry } from "../../../bench/results/align.ts";
import { rivalsKey, type SummaryRow } from "../../../bench/results/summary.ts";
import { sigmaName } from "../../../image/sigma.ts";
import { unique } from "../../../support/numbers.ts";
import { section } from "../../page/elements.ts";
import { formatDb, formatSize } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { formatTimeOrBound } from "../../page/predictions.ts";
import {
  bordersDiffer,
  interiorPhrase,
  intermediatesPhrase,
  worstChannel,
} from "../../page/scores.ts";
import { hasFigures, ownVerdict } from "../../page/standing.ts";
import { agree } from "../choice.ts";
import { type ChosenRun, chosenRun, psnrRule, shownProfiles } from "../chosen_rows.ts";
import { artefactLine } from "./artefact_line.ts";
import { filterLink } from "./filter_link.ts";
import { ownScenesTable } from "./scene_answer.ts";
import type { Shown } from "./shown.ts";

/** Where the user's own filters stand at the chosen σ, in the terminal's words, and on each scene. */
export function ownFiltersSection(shown: Shown): Markup {
  const { results, facts, choice } = shown;
  if (facts.ownIds.length === 0) return html``;
  const runs = shownProfiles(results, choice).map((profile) => chosenRun(results, choice, profile));
  if (choice.time === undefined) runs.unshift(chosenRun(results, choice));
  const entries = facts.ownIds.map((id) => ownEntry(id, runs, shown));
  const rivals = choice.family === undefined
    ? "every other filter of the run"
    : `the ${choice.family} family`;
  const rule = results.quality.length > 0 && `PSNR is ${psnrRule(results, choice)}.`;
  return section(
    "own-filters",
    "Your filters",
    html`<ul class="entries">${entries}</ul>`,
    html`<p class="doubt">Each is compared with ${rivals}. ${rule}</p>`,
    ownScenesTable(shown),
  );
}

function ownEntry(id: string, runs: ChosenRun[], shown: Shown): Markup {
  const { results, choice } = shown;
  const isChosen = (row: SummaryRow): boolean => agree({ sigma: sigmaName(row) }, choice);
  const rows = runs[0]?.groups.flat().filter(({ filter }) => filter === id) ?? [];
  const chosen = rows.filter(isChosen);
  const standings = runs.flatMap((run) =>
    run.groups.flatMap((group) => {
      const row = group.find((each) => each.filter === id && isChosen(each));
      // A filter that did not run says so once, and not again for each profile.
      if (!row || (run !== runs[0] && !hasFigures(row))) return [];
      const rivals = group.filter((each) => each === row || agree({ family: each.family }, choice));
      return standingLines(row, rivals, run);
    })
  );
  const otherSigmas = unique(
    rows.filter((row) => hasFigures(row) && !isChosen(row)).map(sigmaName),
  );
  const buttons = otherSigmas.map((sigma) =>
    html`
      <button type="button" data-sigma="${sigma}">σ ${sigma}</button>
    `
  );
  const ran = chosen.some(hasFigures);
  return html`
    <li>
      <h3>${filterLink(results.filters, id)}</h3>
      ${standings.length > 0
        ? standings
        : html`<p>It was not run as a uniform blur with these settings.</p>`}
      ${ran && chosen.length === 1 && artefactLine(results, chosen[0]!)}
      ${buttons.length > 0 && html`<p class="doubt">It ${ran && "also "}ran at ${buttons}</p>`}
    </li>
  `;
}

function standingLines(row: Entry, rivals: Entry[], { results }: ChosenRun): Markup {
  const { predictedFor, quality } = results;
  const { worstPsnr, worstInteriorPsnr } = row;
  const time = formatTimeOrBound(row);
  const figures = [
    time && `${time} ms`,
    worstPsnr !== undefined && `${formatDb(worstPsnr)} dB${worstChannel(row, quality)}`,
    row.onlyOn && `${formatDb(row.onlyOn.psnr)} dB on ${row.onlyOn.image} alone`,
    bordersDiffer(rivals) && worstInteriorPsnr !== undefined && interiorPhrase(worstInteriorPsnr),
    !predictedFor && intermediatesPhrase(row),
  ].filter(Boolean).join(" · ");
  const basis = predictedFor ? `Predicted for ${predictedFor.name}` : "Measured";
  const setting = rivalsKey({ ...row, size: row.size && formatSize(row.size) });
  return html`
    <div class="standing">
      <p class="doubt">${hasFigures(row) && `${basis} at `}${setting}</p>
      <p class="verdict">${ownVerdict(row, rivals)}</p>
      ${figures && html`<p>${figures}</p>`}
    </div>
  `;
}
