import { type Pictures, type ScenePictures, scenesIn } from "../../../bench/results/pictures.ts";
import type { Results } from "../../../bench/results/results.ts";
import { FULL_HD } from "../../../fixtures/scenes.ts";
import { chartFigure, picture, scrollingTable, tableRow } from "../../page/elements.ts";
import { html, type Markup } from "../../page/markup.ts";
import { type SceneTable, sceneTables } from "../scene_tables.ts";

/** Blur that varies by pixel: spreading beside gathering, and the scores on every scene. */
export function scenesSection(results: Results, pictures?: Pictures): Markup {
  const tables = sceneTables(results);
  if (tables.length === 0) return html``;
  return html`
    <section id="scenes">
      <h2>When the blur varies by pixel</h2>
      <p>
        A lens spreads each point of light by that point’s own distance. A filter that gathers uses
        the σ of the pixel that it writes instead, so at a depth edge a sharp object leaks into the
        blur behind it, and a blurred one keeps a hard outline. Neither models occlusion.
      </p>
      ${scenesIn(pictures).map((scene) => galleries(scene, results))} ${tables.map(tableOf)}
      ${results.sceneTiming?.some(({ scene }) => scene === FULL_HD.name) && html`
        <h3>Time against the largest σ</h3>
        ${chartFigure(
          "scene-time-by-sigma",
          "Time against the blur map’s largest σ, with one line for each filter",
        )}
      `}
    </section>
  `;
}

function scenePicture(url: string, caption: string): Markup {
  return picture(url, `The scene: ${caption}`, caption);
}

type Output = ScenePictures["outputs"][number];

function outputPicture({ filter, shape, url }: Output): Markup {
  return scenePicture(url, shape ? `${filter}, ${shape}` : filter);
}

/** Each spreading filter's output, then that of its gathering counterpart. Shaped blurs are first. */
function spreadBesideGathered(outputs: Output[]): Output[] {
  const shaped: Output[] = [];
  const gaussian: Output[] = [];
  for (const spread of outputs) {
    if (!spread.filter.startsWith("spread-")) continue;
    const gatherId = spread.filter.replace("spread-", "gather-");
    const gathered = outputs
      .find(({ filter, shape }) => filter === gatherId && shape === spread.shape);
    if (!gathered) continue;
    const group = spread.shape ? shaped : gaussian;
    group.push(spread, gathered);
  }
  return [...shaped, ...gaussian];
}

function galleries(
  { name, input, blurMap, reference, varyingMode, outputs }: ScenePictures,
  { sceneQuality = [] }: Results,
): Markup {
  const paired = spreadBesideGathered(outputs);
  const others = outputs.filter((output) => !paired.includes(output));
  const rounding = sceneQuality[0]?.rounding;
  return html`
    ${rounding && html`<p>The pictures are with <code>--rounding ${rounding}</code>.</p>`}
    <div class="gallery" style="--across: 3">
      ${scenePicture(input, `${name}, unblurred`)} ${scenePicture(
        blurMap,
        "its blur map; black is sharp",
      )}
      ${scenePicture(reference, varyingMode === "gather" ? "exact gathering" : "exact spreading")}
    </div>
    ${paired.length > 0 && html`
      <h3>Spread, on the left, and gathered</h3>
      <div class="gallery" style="--across: 2">${paired.map(outputPicture)}</div>
    `} ${others.length > 0 && html`
      <details>
        <summary>The other filters on this scene</summary>
        <div class="gallery" style="--across: 2">${others.map(outputPicture)}</div>
      </details>
    `}
  `;
}

function tableOf({ title, header, rows, notApplicable }: SceneTable): Markup {
  const headings = header.map((name, index) =>
    index > 0 ? html`<th scope="col" class="number">${name}</th>` : name
  );
  const lines = rows.map(([filter, ...cells]) =>
    tableRow(html`<code>${filter}</code>`, cells, "number")
  );
  return html`
    <p>${title}.</p>
    ${scrollingTable(title, headings, lines)}
    ${notApplicable.length > 0 && html`
      <p class="muted">Not applicable, since they take no blur map: ${notApplicable.join(", ")}.</p>
    `}
  `;
}
