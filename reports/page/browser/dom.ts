/** Matches a phone-sized window, as the style sheets do. */
export const NARROW = "(max-width: 40rem)";

/** The element that the page must have for a selector. */
export function element<T extends HTMLElement>(selector: string): T {
  const found = document.querySelector<T>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** The `data` that was given to `renderPage`. */
export function pageData<T>(): T {
  return JSON.parse(element("#page-data").textContent);
}

/** The value of a CSS variable in the present colour scheme, named without its dashes. */
export function themeValue(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
