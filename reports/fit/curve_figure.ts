import type { Milestone } from "../../fitter/search/search.ts";
import { range } from "../../support/numbers.ts";
import { counted } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";

// Lengths are in SVG units.
const WIDTH = 320;
const HEIGHT = 170;
/** A log scale has no place for a loss of 0, so that is drawn this far under the plot. */
const ZERO_GAP = 20;
const MAX_TICKS = 6;

/** A logarithmic axis that runs down from a power of ten, in equal steps of whole decades. */
interface LossAxis {
  topExponent: number;
  decadesPerStep: number;
  steps: number;
}

function lossAxis(positiveLosses: number[]): LossAxis {
  const exponents = positiveLosses.map(Math.log10);
  // A curve may have too many points to spread into the arguments of `Math.max`.
  const topExponent = Math.ceil(exponents.reduce((a, b) => Math.max(a, b), exponents[0] ?? 0));
  const bottomExponent = Math.floor(exponents.reduce((a, b) => Math.min(a, b), topExponent));
  const decades = Math.max(1, topExponent - bottomExponent);
  const decadesPerStep = Math.ceil(decades / MAX_TICKS);
  return { topExponent, decadesPerStep, steps: Math.ceil(decades / decadesPerStep) };
}

/** The losses that have a grid line. A short axis also has lines between its powers of ten. */
function lossTicks({ topExponent, decadesPerStep, steps }: LossAxis): number[] {
  const powerAt = (step: number): number => 10 ** (topExponent - step * decadesPerStep);
  const multiples = steps <= 2 ? [0.2, 0.5, 1] : [1];
  const ticks = range(steps).flatMap((step) => multiples.map((share) => share * powerAt(step)));
  return [...ticks, powerAt(steps)];
}

function lossY({ topExponent, decadesPerStep, steps }: LossAxis, loss: number): number {
  if (loss <= 0) return HEIGHT + ZERO_GAP;
  return HEIGHT * (topExponent - Math.log10(loss)) / (decadesPerStep * steps);
}

/** The best loss against time, on a log scale. */
export function curveFigure(curve: Milestone[]): Markup {
  const points = curve.filter(({ loss }) => Number.isFinite(loss));
  const last = points.at(-1);
  if (!last) return html`<p class="muted">No finite loss was recorded.</p>`;
  const positiveLosses = points.map(({ loss }) => loss).filter((loss) => loss > 0);
  const axis = lossAxis(positiveLosses);
  const duration = last.seconds || 1;
  const xOf = (seconds: number): number => Math.round(WIDTH * seconds / duration);
  const yOf = (loss: number): string => lossY(axis, loss).toFixed(1);

  const ticks = lossTicks(axis);
  if (positiveLosses.length < points.length) ticks.push(0);
  const levels = ticks.map((loss) => {
    const label = loss === 0 ? "0" : loss.toExponential(0);
    return html`
      <path class="grid" d="M0 ${yOf(loss)}H${WIDTH}" />
      <text x="-6" y="${yOf(loss)}" text-anchor="end">${label}</text>
    `;
  });
  const bottom = ticks.includes(0) ? HEIGHT + ZERO_GAP : HEIGHT;
  const times = [0, duration / 2, duration].map((seconds) => {
    const label = `${Number(seconds.toPrecision(3))} s`;
    return html`<text x="${xOf(seconds)}" y="${bottom + 14}" text-anchor="middle">${label}</text>`;
  });
  // The last point in each column stands for the rest.
  const columns = new Map(points.map(({ seconds, loss }) => [xOf(seconds), yOf(loss)]));
  const line = `M${xOf(points[0]!.seconds)} ${yOf(points[0]!.loss)}` +
    [...columns].map(([x, y]) => `H${x}V${y}`).join("");
  return html`
    <figure class="curve">
      <svg viewBox="-46 -10 390 ${bottom + 34}" role="img" aria-label="Loss against time">
        ${levels}${times}
        <path class="line" d="${line}" />
        <circle class="end" cx="${xOf(last.seconds)}" cy="${yOf(last.loss)}" r="3" />
      </svg>
      <figcaption>
        The best loss so far, on a log scale, over ${counted(last.iterations, "iteration")} and
        ${counted(last.candidates, "candidate")}.
      </figcaption>
    </figure>
  `;
}
