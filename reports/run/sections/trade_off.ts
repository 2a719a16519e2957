import { chartFigure } from "../../page/figure.ts";
import { html, type Markup } from "../../page/markup.ts";

/** Time against PSNR. `browser/trade_off.ts` draws it. */
export function tradeOffSection(): Markup {
  return html`
    <section id="cost">
      <h2>What quality costs</h2>
      <p>
        Up and to the left is better. The stepped line is the Pareto front: the best PSNR to be had
        within each time. Whiskers are 95% confidence intervals of the median time; where two
        overlap, this run may not have the order right.
      </p>
      ${chartFigure("trade-off", "Time against PSNR. The table below has the same numbers.")}
    </section>
  `;
}
