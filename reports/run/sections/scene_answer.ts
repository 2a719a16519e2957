import {
  predictedSceneRivals,
  type SceneRivals,
  sceneRivals,
} from "../../../bench/results/scene_rows.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import { scrollingTable, section } from "../../page/elements.ts";
import { formatDb, formatSize, listed } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { formatTimeOrBound, profileErrorNote } from "../../page/predictions.ts";
import { borrowedTimesNote, referenceVerb, sceneSettings, stepsOf } from "../../page/scenes.ts";
import { worstChannel } from "../../page/scores.ts";
import { standing } from "../../page/standing.ts";
import { agree } from "../choice.ts";
import { chosenProfile, inChosenFamily } from "../chosen_rows.ts";
import { SCENE_MENUS_NOTE, withChosenScenes } from "../chosen_scenes.ts";
import { qualityHeading } from "./answer.ts";
import { answerCell } from "./answer_cell.ts";
import { filterLink } from "./filter_link.ts";
import type { Shown } from "./shown.ts";

/** The fastest filter that reaches each quality on each scene, by the chosen time. */
export function sceneAnswerSection(shown: Shown): Markup {
  const { results, choice } = shown;
  const isContested = ({ rows }: SceneRivals): boolean =>
    rows.some((row) => row.ranked && row.timeMs);
  const contested = chosenRivals(shown)
    .map((rivals) => ({ ...rivals, rows: inChosenFamily(rivals.rows, choice) }))
    .filter(isContested);
  if (contested.length === 0 && !sceneRivals(results).some(isContested)) return html``;
  const profile = chosenProfile(results, choice);
  return section(
    "scene-answer",
    `The fastest filter on each scene${profile ? `, predicted for ${profile.name}` : ""}`,
    contested.length > 0
      ? fastestTable(shown, contested)
      : html`<p>No filter has a time on a scene with this choice.</p>`,
  );
}

/** Where the user's own filters stand on each scene. Empty if none takes a blur map. */
export function ownScenesTable(shown: Shown): Markup {
  const scenes = chosenRivals(shown);
  const rows = scenes.flatMap((rivals) => ownRows(shown, rivals));
  if (rows.length === 0) return html``;
  const time = shown.choice.time === undefined ? "Time (ms)" : "Predicted time (ms)";
  const header = ["Filter", "Scene", time, "PSNR (dB)", "Steps", "Where it stands"];
  return html`
    <h3>On the scenes</h3>
    ${scrollingTable("Your filters on each scene", header, rows)}
    <p class="doubt">${timesNote(shown, scenes)}</p>
  `;
}

function chosenRivals({ results, choice }: Shown): SceneRivals[] {
  const chosen = withChosenScenes(results, choice);
  const profile = chosenProfile(results, choice);
  return profile ? predictedSceneRivals(chosen, profile) : sceneRivals(chosen);
}

/** Where the scenes' times come from, unless each was measured on its own scene. */
function timesNote({ results, choice }: Shown, scenes: SceneRivals[]): string {
  const profile = chosenProfile(results, choice);
  if (!profile) return borrowedTimesNote(scenes);
  const predicted = scenes.filter(({ predictedAt }) => predictedAt);
  if (predicted.length === 0) return `No time was predicted for ${profile.name} on a scene.`;
  const sizes = listed(predicted.map(({ predictedAt }) => formatSize(predictedAt!)));
  const maps = listed(predicted.map(({ timedOn }) => timedOn!));
  return `Times are predicted at ${sizes}, under the blur maps of ${maps}, and were not ` +
    `measured. ${profileErrorNote(profile)}`;
}

function fastestTable(shown: Shown, scenes: SceneRivals[]): Markup {
  const { results, facts, choice } = shown;
  const predictedFor = chosenProfile(results, choice);
  const rows = scenes.map((rivals) => {
    const quality = results.sceneQuality!.filter(({ image }) => image === rivals.scene);
    const cells = DEFAULTS.qualitiesDb.map((db) =>
      answerCell(rivals.rows, db, { results: { ...results, quality, predictedFor }, facts })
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
        gathers is an interface’s progressive blur. ${timesNote(shown, scenes)} ${SCENE_MENUS_NOTE}
        <a href="#scenes">See every filter’s score.</a>
      </figcaption>
    </figure>
  `;
}

function ownRows({ results, facts, choice }: Shown, rivals: SceneRivals): Markup[] {
  const own = rivals.rows.filter(({ filter }) => facts.ownIds.includes(filter));
  return own.map((row) => {
    const steps = stepsOf(row);
    const psnr = row.worstPsnr === undefined ? "—" : formatDb(row.worstPsnr) + worstChannel(row);
    const others = rivals.rows.filter((each) =>
      each === row || agree({ family: each.family }, choice)
    );
    const settings = [referenceVerb(rivals), ...sceneSettings(rivals)].join(", ");
    return html`
      <tr>
        <th scope="row">${filterLink(results.filters, row.filter)}</th>
        <td>${rivals.scene} <span class="muted">${settings}</span></td>
        <td>${formatTimeOrBound(row) ?? "—"}</td>
        <td>${psnr}</td>
        <td>${steps?.visible
          ? html`<mark>${steps.value}, visible</mark>`
          : steps?.value ?? "not measured"}</td>
        <td>${standing(row, others)}</td>
      </tr>
    `;
  });
}
