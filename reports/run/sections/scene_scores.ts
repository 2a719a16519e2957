import { scrollingTable, tableRow } from "../../page/elements.ts";
import { html, type Markup } from "../../page/markup.ts";
import { chosenProfile, inChosenFamily } from "../chosen_rows.ts";
import { SCENE_MENUS_NOTE, withChosenScenes } from "../chosen_scenes.ts";
import { type SceneTable, sceneTables } from "../scene_tables.ts";
import { ownMark } from "./filter_link.ts";
import type { Shown } from "./shown.ts";

/** Every chosen filter's score on each scene, with its measured and predicted times. */
export function sceneScores({ results, facts, choice }: Shown): Markup {
  const chosen = withChosenScenes(results, choice);
  const profile = chosenProfile(results, choice);
  const tables = sceneTables({
    ...chosen,
    sceneQuality: inChosenFamily(chosen.sceneQuality!, choice),
    profiles: profile ? [profile] : results.profiles,
  }).filter(({ rows }) => rows.length > 0);
  if (tables.length === 0) return html`<p>No filter ran on a scene with this choice.</p>`;
  const hasBound = tables.some(({ rows }) => rows.flat().some((cell) => cell.startsWith("≥")));
  return html`
    ${tables.map((table) => tableOf(table, facts.ownIds))}
    <p class="muted">${SCENE_MENUS_NOTE} ${hasBound && "≥ marks a predicted lower bound."}</p>
  `;
}

function tableOf(table: SceneTable, ownIds: readonly string[]): Markup {
  const { title, header, filters, rows, notApplicable } = table;
  const headings = header.map((name, index) =>
    index > 0 ? html`<th scope="col" class="number">${name}</th>` : name
  );
  const lines = rows.map(([name, ...cells], index) =>
    tableRow(html`<code>${name}</code>${ownMark(ownIds, filters[index]!)}`, cells, "number")
  );
  return html`
    <p>${title}.</p>
    ${scrollingTable(title, headings, lines)}
    ${notApplicable.length > 0 && html`
      <p class="muted">Not applicable, since they take no blur map: ${notApplicable.join(", ")}.</p>
    `}
  `;
}
