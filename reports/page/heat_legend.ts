import { BANDS_PER_DECADE, HEAT_COLOURS, HEAT_FLOOR } from "../../bench/pictures/heat_map.ts";
import { range } from "../../support/numbers.ts";
import { html, type Markup } from "./markup.ts";

/** A heat map's scale. Each label stands at the lower edge of the band that begins there. */
export function heatLegend(channels = "R, G and B"): Markup {
  const bands = HEAT_COLOURS.length;
  const ticks = range(Math.ceil((bands - 1) / BANDS_PER_DECADE)).map((decade) => {
    const percent = 100 * (1 + BANDS_PER_DECADE * decade) / bands;
    const error = Number((HEAT_FLOOR * 10 ** decade).toPrecision(1));
    return html`<span style="left: ${percent.toFixed(2)}%">${error}</span>`;
  });
  return html`
    <div class="bands">${HEAT_COLOURS.map((colour) =>
      html`<i style="background: ${colour}"></i>`
    )}</div>
    <div class="ticks">${ticks}</div>
    Largest error over ${channels}, on a logarithmic scale. Values run to 1, and an 8-bit step is 0.004.
  `;
}
