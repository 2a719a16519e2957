import { type Cell, type PaperTable, TABLE_NAMES } from "../../bench/paper/table.ts";
import type { Results } from "../../bench/results/results.ts";
import { html, type Markup } from "../page/markup.ts";
import { formatCell, isNumeric, type Span, spansOf } from "./cells.ts";

/** Published tables beside our own figures. */
export function paperSection({ paper = [] }: Pick<Results, "paper">): Markup {
  if (paper.length === 0) return html``;
  const missing = TABLE_NAMES.filter((name) => !paper.some(({ id }) => id === name));
  return html`
    <section id="paper">
      <h2>Beside the papers</h2>
      <p>
        Figures under “paper” are as their authors published them. All the others were computed or
        measured by blurbench, and so were the comparisons in the notes.
      </p>
      ${paper.map(tableOf)} ${missing.length > 0 && html`
        <p>
          <code>blurbench paper --tables ${missing.join(",")}</code> gives the rest, and
          <code>blurbench run --paper</code> puts every table in the report.
        </p>
      `}
    </section>
  `;
}

function tableOf(table: PaperTable): Markup {
  const { title, caption, source, columns, rows, notes } = table;
  const spans = spansOf(columns);
  return html`
    <h3>${title}</h3>
    <p>${caption} <span class="muted">Published figures: <cite>${source}</cite>.</span></p>
    <div class="scroll" tabindex="0" role="region" aria-label="${title}">
      <table>
        ${spans.map(({ columns }) => html`<colgroup span="${columns.length}"></colgroup>`)}
        <thead>${headings(spans)}</thead>
        <tbody>${rows.map((row, at) => rowOf(table, row, at))}</tbody>
      </table>
    </div>
    ${notes.length > 0 && html`<ul>${notes.map((note) => html`<li>${note}</li>`)}</ul>`}
  `;
}

/** Two rows where any columns share a heading. */
function headings(spans: Span[]): Markup {
  const grouped = spans.filter(({ group }) => group);
  const names = ({ columns }: Span, rows: number): Markup[] =>
    columns.map((column) =>
      html`<th scope="col" rowspan="${rows}" class="${
        isNumeric(column) && "number"
      }">${column.name}</th>`
    );
  const upper = spans.map((span) =>
    span.group
      ? html`<th scope="colgroup" colspan="${span.columns.length}">${span.group}</th>`
      : names(span, grouped.length > 0 ? 2 : 1)
  );
  return html`
    <tr>${upper}</tr>
    ${grouped.length > 0 && html`<tr>${grouped.map((span) => names(span, 1))}</tr>`}
  `;
}

function rowOf({ columns, rows }: PaperTable, row: Cell[], at: number): Markup {
  const cells = columns.map((column, index) => {
    const text = formatCell(row[index], column);
    if (!isNumeric(column)) return html`<th scope="row">${text}</th>`;
    const status = text === "failed" ? " failed" : text === "skipped" ? " muted" : "";
    return html`<td class="number${status}">${text}</td>`;
  });
  // A rule where a run of rows that share their first cell begins.
  const opens = at > 0 && rows[at - 1]![0] !== row[0] && rows[at + 1]?.[0] === row[0];
  return html`<tr class="${opens && "first"}">${cells}</tr>`;
}
