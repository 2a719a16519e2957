/**
 * The image viewer: shows the case that its menus choose.
 *
 * @module
 */
import { element } from "../../page/browser/dom.ts";
import type { ViewerCase, ViewerData } from "./data.ts";
import { startDivider } from "./divider.ts";
import { startZoom } from "./zoom.ts";

function part<T extends HTMLElement>(selector: string): T {
  return element<T>(`#viewer ${selector}`);
}

function menu(name: string): HTMLSelectElement {
  return part(`[name="${name}"]`);
}

/** Starts the viewer, if the page has one. */
export function startViewer(): void {
  const json = document.querySelector<HTMLElement>("#viewer")?.dataset.viewer;
  if (!json) return;
  const data: ViewerData = JSON.parse(json);
  part("form").addEventListener("change", () => show(data));
  followSigma(() => show(data));
  show(data);
  startDivider(part(".compare"), part(".divider"));
  startZoom(part(".panes"), menu("zoom"));
}

/** Sets the viewer's σ when the page's σ changes, but not when the page's other menus do. */
function followSigma(onChange: () => void): void {
  const selectors = document.querySelector<HTMLFormElement>("#selectors");
  if (!selectors) return;
  const sigmaMenu = menu("viewer-sigma");
  let lastPageSigma: unknown;
  const follow = (): void => {
    const sigma = new FormData(selectors).get("sigma");
    if (sigma === lastPageSigma) return;
    lastPageSigma = sigma;
    if ([...sigmaMenu.options].some(({ value }) => value === sigma)) {
      sigmaMenu.value = String(sigma);
    }
    onChange();
  };
  selectors.addEventListener("change", follow);
  follow();
}

function show({ input, references, cases }: ViewerData): void {
  const filter = menu("filter").value;
  const sigma = menu("viewer-sigma").value;
  const chosen = cases.find((entry) => entry.filter === filter && entry.sigma === sigma);
  const pictures = chosen?.pictures;
  const reference = pictures && references[pictures.reference]?.url;
  const verdict = chosen?.verdict ?? "This case was not run.";

  part(".panes").hidden = !reference;
  part("#viewer-keys").hidden = !reference;
  if (!pictures || !reference) {
    part(".verdict").textContent = verdict + otherSigmasNote(cases, filter);
    return;
  }
  part(".verdict").textContent = verdict;

  const isInput = menu("against").value === "input";
  const other = isInput ? "unblurred input" : "exact reference";
  part(".output-name").textContent = filter;
  part(".other-name").textContent = other;
  Object.assign(part(".output"), { src: pictures.url, alt: `${filter} at σ ${sigma}` });
  Object.assign(part(".other"), { src: isInput ? input : reference, alt: `The ${other}` });
  Object.assign(part(".heat"), { src: pictures.heatMap, alt: `Where ${filter} is wrong` });
}

/** Says at which σ a filter has pictures, after a space. Empty if it has none. */
function otherSigmasNote(cases: ViewerCase[], filter: string): string {
  const sigmas = cases.filter((entry) => entry.filter === filter && entry.pictures)
    .map((entry) => entry.sigma);
  return sigmas.length > 0 ? ` There are pictures at σ ${sigmas.join(", ")}.` : "";
}
