/**
 * The image viewer: shows the two sides that its menus choose, with the settings of the page's.
 *
 * @module
 */
import type { Results } from "../../../bench/results/results.ts";
import { element, pageData } from "../../page/browser/dom.ts";
import { html, type Markup } from "../../page/markup.ts";
import { currentChoice, followMenus } from "../browser/menus.ts";
import { offerButtons } from "../cards/offer.ts";
import { startOffers } from "../cards/offer_browser.ts";
import type { Choice } from "../choice.ts";
import { sideCaptions, sideName, subjectLine } from "./captions.ts";
import { type Comparison, Comparisons, isFilter, type ViewerSide } from "./comparison.ts";
import { startDivider } from "./divider.ts";
import { SideMenus } from "./side_menus.ts";
import { startZoom } from "./zoom.ts";

function part<T extends HTMLElement>(selector: string): T {
  return element<T>(`#viewer ${selector}`);
}

function menu(name: string): HTMLSelectElement {
  return part(`[name="${name}"]`);
}

/** Starts the viewer, if the page has one. */
export function startViewer(): void {
  const section = document.querySelector<HTMLElement>("#viewer");
  if (!section?.dataset.viewer) return;
  const results = pageData<Results>();
  const comparisons = new Comparisons(results, JSON.parse(section.dataset.viewer));
  const sides = new SideMenus([menu("left"), menu("right")]);

  function show(choice: Choice): void {
    sides.offer(choice.family);
    const comparison = comparisons.of(sides.ids, choice);
    part(".unknown").textContent = sides.unknownIds
      .map((id) => `The link names “${id}”, which this run did not score.`).join(" ");
    part(".sides").innerHTML = sideCaptions(comparison, results, choice).join("");
    part(".missing").innerHTML = comparison.shown
      ? ""
      : missingNote(comparison, comparisons.nearestChanges(sides.ids, choice)).source;
    showPictures(comparison);
  }

  function choose(ids: string[]): void {
    sides.choose(ids);
    show(currentChoice());
  }

  for (const side of sides.menus) side.addEventListener("change", () => choose(sides.ids));
  part(".swap").addEventListener("click", () => choose(sides.ids.toReversed()));
  addEventListener("popstate", () => {
    sides.recall();
    show(currentChoice());
  });
  followMenus(show);
  startOffers(section);
  startDivider(part(".compare"), part(".divider"));
  startZoom(part(".panes"), menu("zoom"));
}

/** Says which filters have no picture, and offers the choices that have. */
function missingNote({ sides }: Comparison, changes: Choice[]): Markup {
  const ids = new Set(sides.filter(({ id, url }) => isFilter(id) && !url).map(({ id }) => id));
  const lacking = ids.size > 0 ? ` of ${[...ids].join(" or ")}` : "";
  const elsewhere = changes.length > 0
    ? html`There are pictures for ${offerButtons(changes)}`
    : "No other choice has pictures of both sides.";
  return html`This run kept no picture${lacking} for this choice. ${elsewhere}`;
}

function showPictures({ sides, shown }: Comparison): void {
  part(".panes").hidden = !shown;
  part("#viewer-keys").hidden = !shown;
  if (!shown) return;
  const { width, height } = shown.image.crop;
  part(".panes").style.setProperty("--aspect", `${width / height}`);
  part(".subject").innerHTML = subjectLine(shown).source;
  showNames(part(".names"), sides.map(({ id }) => sideName(id)));
  showImage(".left-picture", sides[0]!.url, sideName(sides[0]!.id));
  showImage(".right-picture", sides[1]!.url, sideName(sides[1]!.id));
  showErrors(sides.filter(({ heatMap }) => heatMap));
}

/** Shows one filter's map of errors, or those of two on either side of the divider. */
function showErrors(filters: ViewerSide[]): void {
  const [left, right = left] = filters;
  part(".errors").hidden = !left;
  if (!left || !right) return;
  part(".seam").hidden = left === right;
  showNames(part(".errors .names"), filters.map(({ id }) => `Error of ${id}`));
  showImage(".left-heat", left.heatMap, `Where ${left.id} is wrong`);
  showImage(".right-heat", right.heatMap, left === right ? "" : `Where ${right.id} is wrong`);
}

function showNames(line: HTMLElement, names: string[]): void {
  [...line.children].forEach((label, index) => label.textContent = names[index] ?? "");
}

function showImage(selector: string, src: string | undefined, alt: string): void {
  Object.assign(part(selector), { src, alt });
}
