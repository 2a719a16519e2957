import type { Artefacts } from "../../../bench/artefacts/measures.ts";
import { clamp, range } from "../../../support/numbers.ts";
import { html, type Markup } from "../../page/markup.ts";

/** The plot's area, and the room for labels on its left and under it. */
const PLOT = { left: 30, top: 6, right: 254, bottom: 76 };
const WIDTH = 260;
const HEIGHT = 90;
/** The most powers of ten that the axis spans. Anything fainter lies on its floor. */
const MAX_DECADES = 6;

/** A glow against the distance from one bright pixel, on a log scale. */
export function radialFigure(profile: NonNullable<Artefacts["radialProfile"]>): Markup {
  const lit = profile.map(({ value }) => value).filter((value) => value > 0);
  if (lit.length === 0) return html`<p class="muted">One bright pixel comes out black.</p>`;
  const top = Math.ceil(Math.log10(Math.max(...lit)));
  const faintest = Math.floor(Math.log10(Math.min(...lit)));
  const floor = clamp(faintest, top - MAX_DECADES, top - 1);
  const reachPx = Math.max(1, ...profile.map(({ radius }) => radius));

  const xOf = (radius: number): string =>
    (PLOT.left + (PLOT.right - PLOT.left) * radius / reachPx).toFixed(1);
  const yOf = (exponent: number): string =>
    (PLOT.top + (PLOT.bottom - PLOT.top) * (top - exponent) / (top - floor)).toFixed(1);
  const points = profile.map(({ radius, value }) =>
    `${xOf(radius)},${yOf(Math.log10(Math.max(value, 10 ** floor)))}`
  );
  const ticks = range(top - floor + 1).map((step) => `M${PLOT.left} ${yOf(floor + step)}h-3`);
  const powerLabel = (exponent: number): Markup =>
    html`<text x="${PLOT.left - 5}" y="${
      yOf(exponent)
    }" dy="3" text-anchor="end">1e${exponent}</text>`;
  const reach = `${Math.round(reachPx)} px`;
  return html`
    <figure class="radial">
      <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img"
        aria-label="The glow of one bright pixel, from 1e${top} to 1e${floor} of it, out to ${reach}">
        <path class="axis" d="M${PLOT.left} ${PLOT.top}V${PLOT.bottom}H${PLOT.right}${ticks.join(
          "",
        )}" />
        <polyline class="response" points="${points.join(" ")}" />
        ${powerLabel(top)} ${powerLabel(floor)}
        <text x="${PLOT.left}" y="${HEIGHT - 3}">0</text>
        <text x="${PLOT.right}" y="${HEIGHT - 3}" text-anchor="end">${reach}</text>
      </svg>
      <figcaption>Radial profile: the share of one bright pixel, on a log scale</figcaption>
    </figure>
  `;
}
