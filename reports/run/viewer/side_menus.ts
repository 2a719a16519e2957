/**
 * The viewer's Left and Right menus, whose choices are kept in the address.
 *
 * @module
 */
import { recall, remember } from "../browser/address.ts";

/** Keeps what the reader chose for each side, and gives the menus their values. */
export class SideMenus {
  /** What the reader or the link chose, by the menu's name. The run may lack it. */
  readonly #chosen = new Map<string, string | null>();

  constructor(readonly menus: HTMLSelectElement[]) {
    this.recall();
  }

  /** What each side shows. */
  get ids(): string[] {
    return this.menus.map(({ value }) => value);
  }

  /** The filters that the link names and the run lacks. */
  get unknownIds(): string[] {
    return this.menus.flatMap((menu) => {
      const id = this.#chosen.get(menu.name);
      return id && !this.#chosenOption(menu) ? id : [];
    });
  }

  /** Reads the choices from the address. */
  recall(): void {
    for (const { name } of this.menus) this.#chosen.set(name, recall(name));
  }

  /** Chooses both sides, and puts them in the address. */
  choose(ids: string[]): void {
    for (const [index, { name }] of this.menus.entries()) {
      this.#chosen.set(name, ids[index]!);
      remember(name, ids[index]);
    }
  }

  /** Offers the filters of a family, or all of them. One that was chosen stays, whatever its family. */
  offer(family?: string): void {
    const isOffered = ({ dataset }: HTMLOptionElement): boolean =>
      !family || !dataset.family || dataset.family === family;
    for (const menu of this.menus) {
      const options = [...menu.options];
      const initial = options.find((option) => option.defaultSelected)!;
      const ofFamily = options.find(({ dataset }) => dataset.family === family);
      const shown = this.#chosenOption(menu) ?? (isOffered(initial) ? initial : ofFamily);
      menu.value = (shown ?? initial).value;
      for (const option of options) {
        option.hidden = !option.selected && !isOffered(option);
        option.disabled = option.hidden;
      }
      for (const group of menu.querySelectorAll("optgroup")) {
        group.hidden = !group.querySelector("option:not([hidden])");
      }
    }
  }

  #chosenOption({ name, options }: HTMLSelectElement): HTMLOptionElement | undefined {
    return [...options].find(({ value }) => value === this.#chosen.get(name));
  }
}
