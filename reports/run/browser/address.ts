/**
 * The reader's choices, kept in the address's query so that its fragment stays free for anchors.
 *
 * @module
 */

/** A frame made from a blob or from `srcdoc` has an address that a query would break. */
const isEmbedded = ["blob:", "about:"].includes(location.protocol);

/** The choices, where the address cannot hold them. */
let unaddressed = isEmbedded ? new URLSearchParams() : undefined;

/** What the address says for a choice. It may be anything. */
export function recall(name: string): string | null {
  return (unaddressed ?? new URLSearchParams(location.search)).get(name);
}

/** Puts a choice in the address, or with no value takes it out. It adds no step to the history. */
export function remember(name: string, value: string | undefined): void {
  const url = new URL(location.href);
  const choices = unaddressed ?? url.searchParams;
  if (value === undefined) choices.delete(name);
  else choices.set(name, value);
  if (url.href === location.href) return;
  try {
    history.replaceState(null, "", url);
  } catch {
    // A sandboxed frame may not change its address.
    unaddressed = choices;
  }
}

/** Sets each menu from the address, or to its default, and fires `change` on those that moved. */
export function recallMenus(form: HTMLFormElement): void {
  const moved: HTMLSelectElement[] = [];
  for (const menu of form.querySelectorAll("select")) {
    const before = menu.value;
    const recalled = [...menu.options].find(({ value }) => value === recall(menu.name));
    menu.value = recalled?.value ?? defaultOf(menu);
    if (menu.value !== before) moved.push(menu);
  }
  for (const menu of moved) menu.dispatchEvent(new Event("change", { bubbles: true }));
}

/** Puts the menus that are not at their defaults in the address. */
export function rememberMenus(form: HTMLFormElement): void {
  for (const menu of form.querySelectorAll("select")) {
    remember(menu.name, menu.value === defaultOf(menu) ? undefined : menu.value);
  }
}

function defaultOf({ options }: HTMLSelectElement): string {
  return ([...options].find((option) => option.defaultSelected) ?? options[0]!).value;
}
