/**
 * Light and dark. The page follows the system until the reader chooses, and prints in light.
 *
 * @module
 */
import { element } from "./dom.ts";

type Theme = "light" | "dark";

const STORAGE_KEY = "blurbench-theme";

/** Calls `redraw` whenever the values of `themeValue` may have changed. */
export function onThemeChange(redraw: () => void): void {
  addEventListener("themechange", redraw);
}

/** Applies the reader's earlier choice, and makes the toggle work. */
export function startTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const systemTheme = (): Theme => system.matches ? "dark" : "light";
  const root = document.documentElement;
  const toggle = element("#theme");
  let chosen = storedTheme();

  function apply(): void {
    const theme = root.classList.contains("printing") ? "light" : chosen ?? systemTheme();
    root.dataset.theme = theme;
    toggle.setAttribute("aria-pressed", String(theme === "dark"));
    dispatchEvent(new Event("themechange"));
  }

  toggle.addEventListener("click", () => {
    const next = root.dataset.theme === "dark" ? "light" : "dark";
    chosen = next === systemTheme() ? undefined : next;
    store(chosen);
    apply();
  });
  system.addEventListener("change", apply);
  // Canvases keep their pixels on paper, so they are redrawn in its colours and at its width.
  for (const event of ["beforeprint", "afterprint"]) {
    addEventListener(event, () => {
      root.classList.toggle("printing", event === "beforeprint");
      apply();
    });
  }
  apply();
}

function storedTheme(): Theme | undefined {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    return stored === "light" || stored === "dark" ? stored : undefined;
  } catch {
    return undefined;
  }
}

function store(theme: Theme | undefined): void {
  try {
    if (theme) localStorage.setItem(STORAGE_KEY, theme);
    else localStorage.removeItem(STORAGE_KEY);
  } catch {
    // Where storage is blocked, the choice lasts until the page closes.
  }
}
