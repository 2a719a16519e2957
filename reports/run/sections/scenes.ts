import { labelsOf } from "../../../bench/results/case.ts";
import { type Pictures, type ScenePictures, scenesIn } from "../../../bench/results/pictures.ts";
import type { Results } from "../../../bench/results/results.ts";
import { FULL_HD } from "../../../fixtures/scenes.ts";
import { sizeName } from "../../../image/image.ts";
import { chartFigure, picture } from "../../page/elements.ts";
import { formatSize } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { choiceOf, shownFor } from "../choice.ts";
import { sceneScores } from "./scene_scores.ts";
import type { Shown } from "./shown.ts";

/** Blur that varies by pixel: spreading beside gathering, and the scores on every scene. */
export function scenesSection(shown: Shown, pictures?: Pictures): Markup {
  const { results } = shown;
  if (!results.sceneQuality?.length) return html``;
  return html`
    <section id="scenes">
      <h2>When the blur varies by pixel</h2>
      <p>
        A lens spreads each point of light by that point’s own distance. A filter that gathers uses
        the σ of the pixel that it writes instead, so at a depth edge a sharp object leaks into the
        blur behind it, and a blurred one keeps a hard outline. Neither models occlusion.
      </p>
      ${scenesIn(pictures).map((scene) => picturesForChoice(scene, results))}
      <div id="scene-scores">${sceneScores(shown)}</div>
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

/** A scene's pictures while the menus have the settings that they were taken with. */
function picturesForChoice(scene: ScenePictures, results: Results): Markup {
  const cases = results.sceneQuality!.filter(({ image }) => image === scene.name);
  const [first] = cases;
  if (!first) return galleries(scene, results);
  const hasOneSize = cases.every((entry) => sizeName(entry) === sizeName(first));
  const size = hasOneSize ? undefined : sizeName(scene);
  const choice = { ...choiceOf(first), sigma: undefined, size };
  const settings = labelsOf({ ...first, varyingMode: undefined }, "blur").slice(1);
  if (choice.border === "mirror") settings.push("mirror border");
  if (size) settings.unshift(formatSize(size));
  return html`
    <div>
      <div ${shownFor(choice)}>${galleries(scene, results)}</div>
      <p class="muted" data-otherwise hidden>
        No pictures of ${scene.name} were kept for this choice, only for ${settings.join(", ")}.
      </p>
    </div>
  `;
}

function scenePicture(url: string, caption: string): Markup {
  return picture(url, `The scene: ${caption}`, caption);
}

type Output = ScenePictures["outputs"][number];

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
  { filters }: Results,
): Markup {
  const paired = spreadBesideGathered(outputs);
  const others = outputs.filter((output) => !paired.includes(output));
  const outputPicture = ({ filter, shape, url }: Output): Markup => {
    const family = filters.find(({ id }) => id === filter)?.family;
    const figure = scenePicture(url, shape ? `${filter}, ${shape}` : filter);
    return html`<div ${shownFor({ family })}>${figure}</div>`;
  };
  const gallery = (shown: Output[]): Markup =>
    html`
      <div class="gallery" style="--across: 2">
        ${shown.map(outputPicture)}
        <p class="muted" data-otherwise hidden>None of these is in the chosen family.</p>
      </div>
    `;
  return html`
    <div class="gallery" style="--across: 3">
      ${scenePicture(input, `${name}, unblurred`)} ${scenePicture(
        blurMap,
        "its blur map; black is sharp",
      )}
      ${scenePicture(reference, varyingMode === "gather" ? "exact gathering" : "exact spreading")}
    </div>
    ${paired.length > 0 && html`
      <h3>Spread, on the left, and gathered</h3>
      ${gallery(paired)}
    `} ${others.length > 0 && html`
      <details>
        <summary>The other filters on this scene</summary>
        ${gallery(others)}
      </details>
    `}
  `;
}
