import type { Milestone } from "../../fitter/search/search.ts";
import { range } from "../../support/numbers.ts";
import { counted } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";

/** The plot, and the gap under it where a loss of 0 lies, in SVG units. */
const WIDTH = 320;
const HEIGHT = 170;
const GAP = 20;
const MAX_TICKS = 6;

/** The best loss against time, on a log scale. */
export function curveFigure(curve: Milestone[]): Markup {
  const points = curve.filter(({ loss }) => Number.isFinite(loss));
  const last = points.at(-1);
  if (!last) return html`<p class="muted">No finite loss was recorded.</p>`;
  const logs = points.filter(({ loss }) => loss > 0).map(({ loss }) => Math.log10(loss));
  const top = Math.ceil(logs.reduce((a, b) => Math.max(a, b), logs[0] ?? 0));
  const decades = Math.max(1, top - Math.floor(logs.reduce((a, b) => Math.min(a, b), top)));
  const stride = Math.ceil(decades / MAX_TICKS);
  const steps = Math.ceil(decades / stride);
  const duration = last.seconds || 1;
  const xOf = (seconds: number): number => Math.round(WIDTH * seconds / duration);
  const yOf = (loss: number): string =>
    (loss > 0 ? HEIGHT * (top - Math.log10(loss)) / (stride * steps) : HEIGHT + GAP).toFixed(1);

  const multiples = decades <= 2 ? [0.2, 0.5, 1] : [1];
  const losses = range(steps + 1)
    .flatMap((n) => (n < steps ? multiples : [1]).map((m) => m * 10 ** (top - n * stride)));
  if (logs.length < points.length) losses.push(0);
  const levels = losses.map((loss) =>
    html`
      <path class="grid" d="M0 ${yOf(loss)}H${WIDTH}" />
      <text x="-6" y="${yOf(loss)}" text-anchor="end">${loss && loss.toExponential(0)}</text>
    `
  );
  const bottom = HEIGHT + (losses.includes(0) ? GAP : 0);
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
