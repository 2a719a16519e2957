/**
 * What follows the Time menu, besides the charts and the table.
 *
 * @module
 */
import { predictedSizes } from "../../../bench/results/predicted.ts";
import type { Results } from "../../../bench/results/results.ts";
import { element } from "../../page/browser/dom.ts";
import type { View } from "./view.ts";

const copyOfMenu = document.querySelector<HTMLSelectElement>("#answer-time select");

/** Makes the menu over the answer change the one over the charts. */
export function startTimeMenu(): void {
  copyOfMenu?.addEventListener("change", () => {
    const menu = element<HTMLSelectElement>("#selectors [name=time]");
    menu.value = copyOfMenu.value;
    menu.dispatchEvent(new Event("change", { bubbles: true }));
  });
}

/** Shows the chosen time's answer and words. A software adapter's has a prediction beside it. */
export function showChosenTime({ predictedFor }: View, results: Results): void {
  if (!copyOfMenu) return;
  copyOfMenu.value = predictedFor?.name ?? "";
  for (const part of all("#answer, [data-time=measured]")) part.hidden = Boolean(predictedFor);
  for (const part of all("[data-time=predicted]")) part.hidden = !predictedFor;
  all("[data-profile]").forEach((answer, index) => {
    const isBesideMeasured = !predictedFor && results.environment.software && index === 0;
    answer.hidden = !isBesideMeasured && answer.dataset.profile !== predictedFor?.name;
  });

  const sizeMenu = document.querySelector<HTMLSelectElement>("#selectors [name=size]");
  if (!sizeMenu) return;
  const applies = !predictedFor || predictedSizes(results, predictedFor).includes(sizeMenu.value);
  sizeMenu.closest("label")!.hidden = !applies;
}

function all(selector: string): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>(selector)];
}
