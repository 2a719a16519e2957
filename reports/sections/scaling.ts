import { chartFigure } from "../figure.ts";
import { html, type Markup } from "../markup.ts";

/** Time and PSNR against σ. `browser/scaling.ts` draws them. */
export function scalingSection(): Markup {
  return html`
    <section>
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
