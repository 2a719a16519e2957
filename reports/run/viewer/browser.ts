/**
 * The image viewer: shows the case that its menus choose.
 *
 * @module
 */
import { element } from "../../page/browser/dom.ts";
import type { ViewerData } from "./data.ts";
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

/** The page's σ leads. Its other menus leave the viewer's own choice of σ alone. */
function followSigma(onChange: () => void): void {
  const selectors = document.querySelector<HTMLFormElement>("#selectors");
  if (!selectors) return;
  const own = menu("viewer-sigma");
  let followed: unknown;
  const follow = (): void => {
    const sigma = new FormData(selectors).get("sigma");
    if (sigma === followed) return;
    followed = sigma;
    if ([...own.options].some(({ value }) => value === sigma)) own.value = String(sigma);
    onChange();
  };
  selectors.addEventListener("change", follow);
  follow();
}

function show({ input, references, cases }: ViewerData): void {
  const filter = menu("filter").value;
  const sigma = menu("viewer-sigma").value;
  const chosen = cases.find((entry) => entry.filter === filter && entry.sigma === sigma);
  const reference = references[chosen?.pictures?.reference ?? -1]?.url;
  const pictures = reference ? chosen?.pictures : undefined;

  const pictured = cases.filter((entry) => entry.filter === filter && entry.pictures)
    .map((entry) => entry.sigma);
  const elsewhere = pictured.length > 0 ? ` There are pictures at σ ${pictured.join(", ")}.` : "";
  part(".verdict").textContent = (chosen?.verdict ?? "This case was not run.") +
    (pictures ? "" : elsewhere);
  part(".panes").hidden = part("#viewer-keys").hidden = !pictures;
  if (!pictures) return;

  const isInput = menu("against").value === "input";
  const other = isInput ? "unblurred input" : "exact reference";
  part(".output-name").textContent = filter;
  part(".other-name").textContent = other;
  Object.assign(part(".output"), { src: pictures.url, alt: `${filter} at σ ${sigma}` });
  Object.assign(part(".other"), { src: isInput ? input : reference, alt: `The ${other}` });
  Object.assign(part(".heat"), { src: pictures.heatMap, alt: `Where ${filter} is wrong` });
}
