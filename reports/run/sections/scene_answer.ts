import type { Results } from "../../../bench/results/results.ts";
import { type SceneRivals, sceneRivals } from "../../../bench/results/scene_rows.ts";
import { CATALOGUE } from "../../../filters/catalogue.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import { scrollingTable, section } from "../../page/elements.ts";
import { formatDb, formatTime } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { borrowedTimesNote, referenceVerb, sceneSettings, stepsOf } from "../../page/scenes.ts";
import { worstChannel } from "../../page/scores.ts";
import { standing } from "../../page/standing.ts";
import { qualityHeading } from "./answer.ts";
import { answerCell } from "./answer_cell.ts";
import { filterLink } from "./filter_link.ts";

/** The fastest filter that reaches each quality on each scene, and the user's own beside it. */
export function sceneAnswerSection(results: Results): Markup {
  const scenes = sceneRivals(results);
  const contested = scenes.filter(({ rows }) => rows.some((row) => row.ranked && row.timeMs));
  const own = scenes.flatMap((rivals) => pluginRows(results, rivals));
  if (contested.length === 0 && own.length === 0) return html``;
  const header = ["Your filter", "Scene", "Time (ms)", "PSNR (dB)", "Steps", "Where it stands"];
  return section(
    "scene-answer",
    "The fastest filter on each scene",
    contested.length > 0 && fastestTable(results, contested),
    own.length > 0 && scrollingTable("Your filters on each scene", header, own),
  );
}

function fastestTable(results: Results, scenes: SceneRivals[]): Markup {
  const rows = scenes.map((rivals) => {
    const quality = results.sceneQuality!.filter(({ image }) => image === rivals.scene);
    const cells = DEFAULTS.qualitiesDb.map((db) =>
      answerCell(rivals.rows, db, { ...results, quality })
    );
    return html`
      <tr>
        <th scope="row">
          ${rivals.scene}
          <p class="doubt">The reference ${referenceVerb(rivals)}</p>
          <p class="doubt">${sceneSettings(rivals).join(", ")}</p>
        </th>
        ${cells}
      </tr>
    `;
  });
  return html`
    <figure>
      <table class="answers">
        <thead>
          <tr><th scope="col">Scene</th>${DEFAULTS.qualitiesDb.map(qualityHeading)}</tr>
        </thead>
        <tbody>${rows}</tbody>
      </table>
      <figcaption>
        Of the filters that take a blur map. A reference that spreads is a lens, and one that
        gathers is an interface’s progressive blur. ${borrowedTimesNote(scenes)}
        <a href="#scenes">See every filter’s score.</a>
      </figcaption>
    </figure>
  `;
}

function pluginRows({ filters }: Results, rivals: SceneRivals): Markup[] {
  const own = rivals.rows.filter(({ filter }) => !isBuiltIn(filter));
  return own.map((row) => {
    const steps = stepsOf(row);
    const psnr = row.worstPsnr === undefined ? "—" : formatDb(row.worstPsnr) + worstChannel(row);
    return html`
      <tr>
        <th scope="row">${filterLink(filters, row.filter)}</th>
        <td>${rivals.scene} <span class="muted">${referenceVerb(rivals)}</span></td>
        <td>${row.timeMs ? formatTime(row.timeMs) : "—"}</td>
        <td>${psnr}</td>
        <td>${steps?.visible
          ? html`<mark>${steps.value}, visible</mark>`
          : steps?.value ?? "not measured"}</td>
        <td>${standing(row, rivals.rows)}</td>
      </tr>
    `;
  });
}

function isBuiltIn(id: string): boolean {
  return CATALOGUE.some((filter) => filter.id === id);
}
