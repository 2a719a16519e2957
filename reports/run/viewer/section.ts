import { ownFilterIds } from "../../../bench/results/own_filters.ts";
import type { Pictures } from "../../../bench/results/pictures.ts";
import type { Results } from "../../../bench/results/results.ts";
import { unique } from "../../../support/numbers.ts";
import { heatLegend } from "../../page/heat_legend.ts";
import { html, type Markup } from "../../page/markup.ts";
import { sideName } from "./captions.ts";
import { Comparisons, EXACT, INPUT } from "./comparison.ts";
import { viewerData } from "./data.ts";

const ZOOMS = [1, 2, 4, 8];

/** Any two of the filters, the exact result and the input across a divider, beside their errors. */
export function viewerSection(results: Results, pictures?: Pictures): Markup {
  const data = viewerData(results, pictures);
  const { pictured } = new Comparisons(results, data);
  if (pictured.length === 0) return html``;
  const hasAlpha = pictured.some(({ alphaPsnr }) => alphaPsnr !== undefined);
  const ownIds = ownFilterIds(results);
  const initial = initialFilter(results, unique(pictured.map(({ filter }) => filter)), ownIds);
  const zoomOptions = ZOOMS.map((zoom) =>
    html`<option value="${zoom}">${zoom > 1 ? `${zoom}×` : "Fit"}</option>`
  );
  return html`
    <section id="viewer" data-viewer="${JSON.stringify(data)}">
      <h2>See the difference</h2>
      <p>
        Choose two sides, and drag the divider to compare them. The map of errors is computed from the
        values that were scored, so it shows errors too small for a screen, on one scale for every filter.
      </p>
      <noscript><p class="notice">The viewer needs JavaScript.</p></noscript>
      <form aria-label="What to compare" autocomplete="off">
        <label>Left<select name="left">${sideOptions(results, ownIds, initial)}</select></label>
        <label>Right<select name="right">${sideOptions(results, ownIds, EXACT)}</select></label>
        <button type="button" class="swap">Swap sides</button>
        <label>Zoom<select name="zoom">${zoomOptions}</select></label>
      </form>
      <div class="comparison" tabindex="-1">
        <div role="status">
          <p class="notice unknown"></p>
          <div class="sides"></div>
          <p class="notice missing"></p>
        </div>
        <div class="panes" hidden>
          <figure>
            <p class="names"><span></span><span></span></p>
            <div class="stage compare" tabindex="0" role="group" aria-label="The two sides"
              aria-describedby="viewer-keys">
              <img class="right-picture" alt="" draggable="false">
              <div class="left"><img class="left-picture" alt="" draggable="false"></div>
              <div class="divider" tabindex="0" role="slider"
                aria-label="Share that shows the left side"
                aria-valuemin="0" aria-valuemax="100" aria-valuenow="50"></div>
            </div>
            <figcaption class="subject"></figcaption>
          </figure>
          <figure class="errors">
            <p class="names"><span></span><span></span></p>
            <div class="stage" tabindex="0" role="group" aria-label="Error map"
              aria-describedby="viewer-keys">
              <img class="right-heat" alt="" draggable="false">
              <div class="left"><img class="left-heat" alt="" draggable="false"></div>
              <div class="seam"></div>
            </div>
            <figcaption>${heatLegend(hasAlpha ? "R, G, B and any alpha" : undefined)}</figcaption>
          </figure>
        </div>
      </div>
      <p id="viewer-keys" class="muted">
        Double-click a picture or press + and − to zoom; drag it or use the arrow keys to pan.
      </p>
    </section>
  `;
}

/** The filter that the viewer opens on, of those that have pictures. */
function initialFilter({ filters }: Results, pictured: string[], ownIds: string[]): string {
  const ranked = filters.filter((info) => info.ranked).map(({ id }) => id);
  // The mip chain's errors are plain to see, which shows a new reader what the viewer is for.
  return [...ownIds, "mipmap", ...ranked].find((id) => pictured.includes(id)) ?? pictured[0]!;
}

/** The exact result, the input, the user's own filters, and then the others by family. */
function sideOptions({ quality }: Results, ownIds: string[], initial: string): Markup[] {
  const families = new Map(quality.map(({ filter, family }) => [filter, family]));
  const option = (id: string): Markup => {
    const family = families.has(id) && html`
      data-family="${families.get(id)}"
    `;
    return html`
      <option value="${id}" ${family}${id === initial && " selected"}>${sideName(id)}</option>
    `;
  };
  const ids = unique([...ownIds.filter((id) => families.has(id)), ...families.keys()]);
  const groups = Map.groupBy(ids, (id) => ownIds.includes(id) ? "Your filters" : families.get(id));
  return [
    option(EXACT),
    option(INPUT),
    ...[...groups].map(([label, members]) =>
      html`<optgroup label="${label}">${members.map(option)}</optgroup>`
    ),
  ];
}
