/**
 * The reader's choices, kept in the address's query so that its fragment stays free for anchors.
 *
 * @module
 */

/** What the address says for a choice. It may be anything. */
export function recall(name: string): string | null {
  return new URLSearchParams(location.search).get(name);
}

/** Puts a choice in the address, or with no value takes it out. It adds no step to the history. */
export function remember(name: string, value: string | undefined): void {
  const url = new URL(location.href);
  if (value === undefined) url.searchParams.delete(name);
  else url.searchParams.set(name, value);
  try {
    if (url.href !== location.href) history.replaceState(null, "", url);
  } catch {
    // A sandboxed frame may not change its address, and the page works without it.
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
