/**
 * Keeps tables' headings in view. A table that fits the window scrolls with the page, and its
 * headings stop under the menus. Any other scrolls in a box of its own.
 *
 * @module
 */
import { element } from "../../page/browser/dom.ts";

/** Measures the menus and the tables whenever the page's size changes. */
export function startStickyHeadings(): void {
  // In the next frame, since measuring changes the size that is being observed.
  new ResizeObserver(() => requestAnimationFrame(fitTables)).observe(element("main"));
  addEventListener("resize", fitTables);
}

/** Marks the tables that need no box, and tells the style sheet how tall the menus are. */
export function fitTables(): void {
  const menus = element("#selectors");
  const heightPx = getComputedStyle(menus).position === "sticky" ? menus.offsetHeight : 0;
  document.documentElement.style.setProperty("--menus-height", `${heightPx}px`);
  for (const box of document.querySelectorAll<HTMLElement>(".scroll")) {
    const table = box.querySelector("table");
    box.classList.toggle("fits", table !== null && table.offsetWidth <= box.offsetWidth);
  }
}
