import type { Profile } from "../../../bench/results/pictures.ts";
import { clamp, range } from "../../../support/numbers.ts";
import { html, type Markup } from "../../page/markup.ts";

const WIDTH = 128;
const HEIGHT = 80;
// Every card has the same axes.
/** How far the plot reaches each way from the impulse, in σ. */
const REACH_SIGMAS = 4;
/** The bottom of the plot, as a multiple of the Gaussian's peak. */
const LOW = -0.1;
/** The top of the plot, as a multiple of the Gaussian's peak. */
const HIGH = 1.5;
/** Enough straight pieces for the Gaussian to look smooth. Every card has a copy of it. */
const GAUSSIAN_PIECES = 32;

/** A filter's profile as a line, over the Gaussian's as an area. What is too tall leaves the top. */
export function profileFigure({ stepPx, response, gaussian }: Profile, sigma: number): Markup {
  const xOf = (sigmas: number): string => (WIDTH / 2 * (1 + sigmas / REACH_SIGMAS)).toFixed(1);
  const yOf = (value: number): string =>
    (HEIGHT * (HIGH - clamp(value, LOW - 1, HIGH + 1)) / (HIGH - LOW)).toFixed(1);
  const pointsOf = (values: number[], stride = 1): string =>
    values.map((value, index) => {
      const offsetPx = (index - (values.length - 1) / 2) * stepPx;
      return `${xOf(offsetPx / (sigma || 1))},${yOf(value)}`;
    }).filter((_, index) => (index - (values.length - 1) / 2) % stride === 0).join(" ");
  const gaussianStride = Math.max(1, Math.floor(gaussian.length / GAUSSIAN_PIECES));
  const ticks = range(2 * REACH_SIGMAS - 1).map((index) =>
    `M${xOf(index + 1 - REACH_SIGMAS)} ${yOf(0)}v3`
  );
  const peak = Math.max(...response).toFixed(2);
  return html`
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img"
      aria-label="The profile, which reaches ${peak} times the Gaussian’s peak">
      <polygon class="gaussian" points="${pointsOf(gaussian, gaussianStride)}" />
      <path class="axis" d="M0 ${yOf(0)}H${WIDTH}${ticks.join("")}" />
      <polyline class="response" points="${pointsOf(response)}" />
    </svg>
  `;
}
