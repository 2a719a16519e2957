import { element } from "../../page/browser/dom.ts";
import type { Choice } from "../choice.ts";

/** Makes a section's offers set the menus. The focus goes to the nearest part that can take it. */
export function startOffers(section: HTMLElement): void {
  section.addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLButtonElement) || !target.matches(".offer")) return;
    const holder = target.closest<HTMLElement>("[tabindex]");
    const choice: Choice = JSON.parse(target.value);
    const menus = element<HTMLFormElement>("#selectors");
    for (const menu of menus.querySelectorAll("select")) {
      menu.value = choice[menu.name as keyof Choice] ?? menu.value;
    }
    menus.dispatchEvent(new Event("change", { bubbles: true }));
    holder?.focus();
  });
}
