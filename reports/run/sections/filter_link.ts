import type { FilterInfo } from "../../../bench/results/results.ts";
import { html, type Markup } from "../../page/markup.ts";

/** A filter's id, linked to its card if it has one. */
export function filterLink(filters: readonly FilterInfo[], id: string): Markup {
  const index = filters.findIndex((info) => info.id === id);
  return index < 0 ? html`${id}` : html`<a href="#filter-${index}">${id}</a>`;
}

/** The badge after the name of one of the user's own filters. Any other has none. */
export function ownMark(ownIds: readonly string[], id: string): Markup {
  return html`${ownIds.includes(id) && [" ", html`<span class="yours">★ yours</span>`]}`;
}
