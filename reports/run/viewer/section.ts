import type { Pictures, ViewerPictures } from "../../../bench/results/pictures.ts";
import type { FilterInfo, Results } from "../../../bench/results/results.ts";
import { unique } from "../../../support/numbers.ts";
import { heatLegend } from "../../page/heat_legend.ts";
import { html, type Markup } from "../../page/markup.ts";
import { type ViewerCase, viewerData } from "./data.ts";

const ZOOMS = [1, 2, 4, 8];

/** A filter's output against the reference, beside a map of its error. */
export function viewerSection(results: Results, pictures?: Pictures): Markup {
  const viewer = pictures?.viewer;
  if (!viewer) return html``;
  const data = viewerData(results, viewer);
  if (!data.cases.some((entry) => entry.pictures)) return html``;
  const { width, height } = viewer.crop;
  const hasAlpha = results.quality.some(({ image, alphaPsnr }) =>
    image === viewer.image && alphaPsnr !== undefined
  );
  return html`
    <section id="viewer" data-viewer="${JSON.stringify(data)}">
      <h2>See the difference</h2>
      <p>
        ${subjectOf(viewer)} Drag the divider to compare. The map is computed from the values that
        were scored, so it shows errors too small for a screen, on one scale for every filter.
      </p>
      <noscript><p class="notice">The viewer needs JavaScript.</p></noscript>
      ${menus(results, data.cases)}
      <p class="verdict" role="status"></p>
      <div class="panes" style="--aspect: ${width / height}">
        <figure>
          <div class="stage compare" tabindex="0" role="group" aria-label="Output and reference"
            aria-describedby="viewer-keys">
            <img class="other" alt="" draggable="false">
            <div class="left"><img class="output" alt="" draggable="false"></div>
            <div class="divider" tabindex="0" role="slider" aria-label="Share that shows the filter"
              aria-valuemin="0" aria-valuemax="100" aria-valuenow="50"></div>
          </div>
          <figcaption class="sides"><code class="output-name"></code><span class="other-name"></span>
          </figcaption>
        </figure>
        <figure>
          <div class="stage" tabindex="0" role="group" aria-label="Error map"
            aria-describedby="viewer-keys">
            <img class="heat" alt="" draggable="false">
          </div>
          <figcaption>${heatLegend(hasAlpha ? "R, G, B and alpha" : undefined)}</figcaption>
        </figure>
      </div>
      <p id="viewer-keys" class="muted">
        Double-click a picture or press + and − to zoom; drag it or use the arrow keys to pan.
      </p>
    </section>
  `;
}

function subjectOf({ image, width, height, crop, format, toneMapped }: ViewerPictures): Markup {
  const part = crop.width < width || crop.height < height
    ? `The top left ${crop.width}×${crop.height} pixels of`
    : "The whole of";
  const mapped = toneMapped ? ", tone-mapped as it was scored" : "";
  return html`${part} <code>${image}</code> at ${width}×${height} in ${format}${mapped}.`;
}

function option(value: string | number, text = value): Markup {
  return html`<option value="${value}">${text}</option>`;
}

/** The filter that the viewer opens on. */
function initialFilter(filters: FilterInfo[], cases: ViewerCase[]): string | undefined {
  const pictured = cases.filter((entry) => entry.pictures).map(({ filter }) => filter);
  // The mip chain's errors are plain to see, which shows a new reader what the viewer is for.
  if (pictured.includes("mipmap")) return "mipmap";
  const isRanked = (id: string): boolean => filters.some((info) => info.id === id && info.ranked);
  return pictured.find(isRanked) ?? pictured[0];
}

/** An option for each filter, grouped by family. */
function filterOptions(filters: FilterInfo[], cases: ViewerCase[]): Markup[] {
  const ids = unique([...filters.map(({ id }) => id), ...cases.map(({ filter }) => filter)]);
  const initial = initialFilter(filters, cases);
  const familyOf = (id: string): string =>
    filters.find((info) => info.id === id)?.family ?? "other";
  const filterOption = (id: string): Markup =>
    html`<option value="${id}" ${id === initial && "selected"}>${id}</option>`;
  return [...Map.groupBy(ids, familyOf)].map(([family, members]) =>
    html`
      <optgroup label="${family}">
        ${members.map(filterOption)}
      </optgroup>
    `
  );
}

function menus({ filters }: Results, cases: ViewerCase[]): Markup {
  const sigmaOptions = unique(cases.map(({ sigma }) => sigma))
    .sort((a, b) => parseFloat(a) - parseFloat(b))
    .map((sigma) => option(sigma));
  const zoomOptions = ZOOMS.map((zoom) => option(zoom, zoom > 1 ? `${zoom}×` : "Fit"));
  return html`
    <form aria-label="What to compare" autocomplete="off">
      <label>Filter<select name="filter">${filterOptions(filters, cases)}</select></label>
      <label>σ (px)<select name="viewer-sigma">${sigmaOptions}</select></label>
      <label>Against<select name="against">
        ${option("reference", "Reference")}${option("input", "Input")}
      </select></label>
      <label>Zoom<select name="zoom">${zoomOptions}</select></label>
    </form>
  `;
}
