import type { Results } from "../../../bench/results/results.ts";
import { chartFigure } from "../../page/figure.ts";
import { html, type Markup } from "../../page/markup.ts";

/** Time and PSNR against σ, if the run has several. `browser/scaling.ts` draws them. */
export function scalingSection({ quality, timing }: Results): Markup {
  if (new Set([...quality, ...timing].map(({ sigma }) => sigma)).size < 2) return html``;
  return html`
    <section id="scaling">
      <h2>As the blur grows</h2>
      <p>
        Each line is one filter, with a gap wherever it has no number. Choose a family to see fewer
        lines, or point at one to pick it out.
      </p>
      <h3>Time against σ</h3>
      ${chartFigure("time-by-sigma", "Time against σ, with one line for each filter")}
      <h3>PSNR against σ</h3>
      ${chartFigure("psnr-by-sigma", "PSNR against σ, with one line for each filter")}
    </section>
  `;
}
