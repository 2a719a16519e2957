/**
 * Which filters have a line in the charts against σ.
 *
 * @module
 */
import { paretoFront } from "../../../bench/results/summary.ts";
import { unique } from "../../../support/numbers.ts";
import { element } from "../../page/browser/dom.ts";
import { html } from "../../page/markup.ts";
import { recall, remember } from "./address.ts";
import type { View } from "./view.ts";

/** Stands for every filter in the address. No id has this character, or a comma. */
const ALL = "*";

/** The filters to draw: the front at any σ, the user's own, and those that the reader added. */
export function chosenLines(view: View): string[] {
  const added = addedIds();
  const standing = standingLines(view);
  return filtersOf(view)
    .filter((id) => standing.includes(id) || added.includes(id) || added.includes(ALL));
}

/** Lists the filters that can be added, with a tick by those that are. */
export function drawLinePicker(view: View): void {
  const standing = standingLines(view);
  const chosen = chosenLines(view);
  const others = filtersOf(view).filter((id) => !standing.includes(id));
  element("#line-picker").hidden = others.length === 0;
  const list = element("#line-choices");
  const boxes = (): HTMLInputElement[] => [...list.querySelectorAll("input")];
  // Left in place where it can be, so that a box keeps the keyboard's focus.
  if (boxes().map(({ value }) => value).join() !== others.join()) {
    list.innerHTML = others
      .map((id) => html`<label><input type="checkbox" value="${id}"> ${id}</label>`).join("");
  }
  for (const box of boxes()) box.checked = chosen.includes(box.value);
}

/** Calls `redraw` when the reader adds or removes lines, which the address keeps. */
export function startLinePicker(redraw: () => void): void {
  if (!document.querySelector("#line-picker")) return;
  function choose(ids: string[]): void {
    remember("lines", ids.join() || undefined);
    redraw();
  }
  element("#all-lines").addEventListener("click", () => choose([ALL]));
  element("#front-lines").addEventListener("click", () => choose([]));
  element("#line-choices").addEventListener("change", () => {
    const boxes = [...element("#line-choices").querySelectorAll("input")];
    const unlisted = addedIds().filter((id) =>
      id !== ALL && !boxes.some(({ value }) => value === id)
    );
    choose([...unlisted, ...boxes.filter(({ checked }) => checked).map(({ value }) => value)]);
  });
}

function addedIds(): string[] {
  return recall("lines")?.split(",") ?? [];
}

function filtersOf({ sweep }: View): string[] {
  const drawable = sweep.filter(({ timeMs, psnr }) => timeMs || psnr !== undefined);
  return unique(drawable.map(({ filter }) => filter));
}

/** The lines that are always drawn. With no front, as in a run with no times, that is all of them. */
function standingLines(view: View): string[] {
  const front = paretoFront(view.sweep).map(({ filter }) => filter);
  return front.length > 0 ? [...front, ...view.ownIds] : filtersOf(view);
}
