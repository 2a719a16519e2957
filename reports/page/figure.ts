import { html, type Markup } from "./markup.ts";

/** The place for a chart and its caption, which `browser/chart.ts` fills. */
export function chartFigure(id: string, description: string): Markup {
  return html`
    <figure id="${id}">
      <div class="plot">
        <canvas role="img" aria-label="${description}"></canvas>
      </div>
      <figcaption></figcaption>
    </figure>
  `;
}
