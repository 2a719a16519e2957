import { html, type Markup } from "../../page/markup.ts";

/** The sortable table. `browser/table.ts` fills it. */
export function tableSection(): Markup {
  return html`
    <section id="numbers">
      <h2>The numbers</h2>
      <p><span id="table-caption"></span> <span class="controls">Press a heading to sort.</span></p>
      <div class="scroll" tabindex="0" role="region" aria-label="Results">
        <table id="results" aria-describedby="table-caption">
          <thead></thead>
          <tbody></tbody>
        </table>
      </div>
      <ol id="table-notes" aria-label="Notes"></ol>
    </section>
  `;
}
