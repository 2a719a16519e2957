import type { Results } from "../../../bench/results/results.ts";
import { unique } from "../../../support/numbers.ts";
import { chartFigure, scrolling, section } from "../../page/elements.ts";
import { html, type Markup } from "../../page/markup.ts";

/** Time against PSNR. `charts/trade_off.ts` draws it. */
export function tradeOffSection(): Markup {
  const guide = html`
    <p>
      Up and to the left is better. The stepped line is the Pareto front: the best PSNR to be had
      within each time. <span data-time="measured">Whiskers are 95% confidence intervals of the median time; where two
      overlap, this run may not have the order right. A faint point on a dashed line, with ≈ by its
      name, was timed by one frame: it has no interval, and is the least certain.</span>
      <span data-time="predicted" hidden>These times are predicted, and not measured. Whiskers are
      the profile’s median error, so half of its predictions miss by more. A point with ≥ by its name
      is a lower bound: its time lies somewhere to the right, and it is never on the front.</span>
    </p>
    ${chartFigure("trade-off", "Time against PSNR. The table below has the same numbers.")}
  `;
  return section("cost", "What quality costs", guide);
}

/** The sortable table. `browser/table.ts` fills it. */
export function tableSection(): Markup {
  const table = html`
    <table id="results" aria-describedby="table-caption">
      <thead></thead>
      <tbody></tbody>
    </table>
  `;
  const body = html`
    <p><span id="table-caption"></span> <span class="controls">Press a heading to sort.</span></p>
    ${scrolling("Results", table)}
    <ol id="table-notes" aria-label="Notes"></ol>
  `;
  return section("numbers", "The numbers", body);
}

/** Time and PSNR against σ, if the run has several. `charts/scaling.ts` draws them. */
export function scalingSection({ quality, timing }: Results): Markup {
  const isotropic = [...quality, ...timing].filter(({ sigmaY }) => sigmaY === undefined);
  const sigmas = unique(isotropic.map(({ sigma }) => sigma));
  if (sigmas.length < 2) return html``;
  const body = html`
    <p>
      Each line is one filter, with a gap wherever it has no number. The charts start with the
      filters that are on the Pareto front at some σ, and with your own. Point at a line to pick it out.
    </p>
    <details id="line-picker" class="controls">
      <summary>Add other filters</summary>
      <p>
        <button type="button" id="all-lines">Add all</button>
        <button type="button" id="front-lines">Remove those added</button>
      </p>
      <div id="line-choices" role="group" aria-label="Filters to add"></div>
    </details>
    <h3>Time against σ<span data-time="predicted" hidden>, predicted</span></h3>
    ${chartFigure("time-by-sigma", "Time against σ, with one line for each filter")}
    <h3>PSNR against σ</h3>
    ${chartFigure("psnr-by-sigma", "PSNR against σ, with one line for each filter")}
  `;
  return section("scaling", "As the blur grows", body);
}
