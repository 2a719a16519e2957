import type { TapFile } from "../../plugins/tap_file.ts";
import { scrollingTable } from "../page/elements.ts";
import { counted } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";

type Taps = TapFile["passes"][number]["taps"];

/** From the plot's middle to its outer ticks, in SVG units. */
const HALF_WIDTH = 100;

/** A pass's taps where they sample, each with an area in proportion to its weight. */
export function tapsFigure(taps: Taps): Markup {
  const reach = Math.ceil(Math.max(1, ...taps.flatMap(([x, y]) => [Math.abs(x), Math.abs(y)])));
  const heaviest = Math.max(...taps.map(([, , weight]) => Math.abs(weight))) || 1;
  const largestRadius = Math.min(11, 45 / Math.sqrt(taps.length));
  const place = (offset: number): string => (HALF_WIDTH * offset / reach).toFixed(2);
  const axes = [-reach, 0, reach].map((tick) =>
    html`
      <path class="grid" d="M${place(tick)} -112V112M-112 ${place(tick)}H112" />
      <text x="${place(tick)}" y="124" text-anchor="middle">${tick}</text>
      <text x="-116" y="${place(tick)}" text-anchor="end">${tick}</text>
    `
  );
  const dots = taps.map(([dx, dy, weight]) => {
    const radius = (largestRadius * Math.sqrt(Math.abs(weight) / heaviest)).toFixed(2);
    const sign = weight < 0 ? "negative" : "positive";
    return html`<circle class="${sign}" cx="${place(dx)}" cy="${place(dy)}" r="${radius}" />`;
  });
  return html`
    <figure>
      <svg viewBox="-146 -114 260 260" role="img" aria-label="Tap offsets">${axes}${dots}</svg>
      <figcaption>${counted(taps.length, "tap")}, offsets in px</figcaption>
    </figure>
  `;
}

/** A pass's taps as numbers, folded away. */
export function tapsTable(taps: Taps): Markup {
  const rows = taps.map(([dx, dy, weight]) => {
    const cells = [dx.toFixed(4), dy.toFixed(4), weight.toPrecision(6)];
    return html`<tr>${cells.map((cell) => html`<td class="number">${cell}</td>`)}</tr>`;
  });
  const heads = ["dx, px", "dy, px", "Weight"].map((head) => html`<th class="number">${head}</th>`);
  const table = scrollingTable("Taps", heads, rows);
  return html`<details><summary>Offsets and weights</summary>${table}</details>`;
}
