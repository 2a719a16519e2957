/**
 * Reads the report's menus, for every part of the page that obeys them.
 *
 * @module
 */
import { element } from "../../page/browser/dom.ts";
import { agree, type Choice, choiceFrom } from "../choice.ts";

/** What the menus choose at present. */
export function currentChoice(): Choice {
  return choiceFrom(new FormData(element<HTMLFormElement>("#selectors")));
}

/** Calls `show` at once, and again whenever a menu changes. */
export function followMenus(show: (choice: Choice) => void): void {
  show(currentChoice());
  element("#selectors").addEventListener("change", () => show(currentChoice()));
}

/** Shows the elements that `shownFor` marked with a choice, and hides the others. */
export function showChosenParts(choice: Choice): void {
  for (const part of document.querySelectorAll<HTMLElement>("[data-choice]")) {
    part.hidden = !agree(JSON.parse(part.dataset.choice!), choice);
  }
  for (const part of document.querySelectorAll<HTMLElement>("[data-otherwise]")) {
    const shown = part.parentElement!.querySelector(":scope > [data-choice]:not([hidden])");
    part.hidden = shown !== null;
  }
}
