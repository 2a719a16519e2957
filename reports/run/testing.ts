/**
 * Test helpers for the sections that follow the menus.
 *
 * @module
 */
import type { Results } from "../../bench/results/results.ts";
import { type Content, html } from "../page/markup.ts";
import type { Choice } from "./choice.ts";
import { catalogueFacts } from "./export_line.ts";
import type { Shown } from "./sections/shown.ts";

/** A run at a choice, as the page gives it to a section. */
export function shownAt(results: Results, choice: Choice = {}): Shown {
  return { results, choice, facts: catalogueFacts(results) };
}

/** The words of some markup, with one space wherever it has a tag other than a link's. */
export function textOf(markup: Content): string {
  return html`${markup}`.source.replace(/<\/?a\b.*?>/gs, "").replace(/(<.*?>|\s)+/gs, " ");
}
