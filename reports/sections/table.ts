import { html, type Markup } from "../markup.ts";

/** The sortable table. `browser/table.ts` fills it. */
export function tableSection(): Markup {
  return html`
    <section>
      <h2>The numbers</h2>
      <p id="table-caption"></p>
      <div class="scroll" tabindex="0" role="region" aria-label="Results">
        <table id="results" aria-describedby="table-caption">
          <thead></thead>
          <tbody></tbody>
        </table>
      </div>
    </section>
  `;
}
