/**
 * Writes the sections of words and tables again when a menu changes.
 *
 * @module
 */
import { predictedSizes } from "../../../bench/results/predicted.ts";
import { element } from "../../page/browser/dom.ts";
import type { Markup } from "../../page/markup.ts";
import { chosenProfile } from "../chosen_rows.ts";
import { openingSections } from "../sections/opening.ts";
import { predictionChecks } from "../sections/predictions.ts";
import { sceneScores } from "../sections/scene_scores.ts";
import type { Shown } from "../sections/shown.ts";

const WRITERS: Record<string, (shown: Shown) => Markup> = {
  "#opening": openingSections,
  "#prediction-checks": predictionChecks,
  "#scene-scores": sceneScores,
};

/** Shows each section, and the words about time, as the menus choose. */
export function writeSections(shown: Shown): void {
  for (const [selector, write] of Object.entries(WRITERS)) {
    const place = document.querySelector(selector);
    if (place) place.innerHTML = write(shown).source;
  }
  const { results, choice } = shown;
  const profile = chosenProfile(results, choice);
  for (const part of document.querySelectorAll<HTMLElement>("[data-time]")) {
    part.hidden = part.dataset.time !== (profile ? "predicted" : "measured");
  }
  const sizeLabel = document.querySelector("#selectors [name=size]")?.closest("label");
  if (sizeLabel) {
    sizeLabel.hidden = profile !== undefined &&
      !predictedSizes(results, profile).includes(choice.size!);
  }
}

/** Makes each button that names a σ choose it in the menu. */
export function startSigmaButtons(): void {
  element("#opening").addEventListener("click", ({ target }) => {
    const sigma = (target as HTMLElement).dataset.sigma;
    if (sigma === undefined) return;
    const menu = element<HTMLSelectElement>("#selectors [name=sigma]");
    menu.value = sigma;
    // The button is about to be replaced, and would take the keyboard's place with it.
    menu.focus({ preventScroll: true });
    menu.dispatchEvent(new Event("change", { bubbles: true }));
  });
}
