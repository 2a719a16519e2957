import { type Column, type PaperTable, TABLE_NAMES } from "../../bench/paper/table.ts";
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
        <tbody>${rows.map((_, index) => rowOf(table, index))}</tbody>
      </table>
    </div>
    ${notes.length > 0 && html`<ul>${notes.map((note) => html`<li>${note}</li>`)}</ul>`}
  `;
}

/** The table's heading rows: one, or two if any columns share a heading. */
function headings(spans: Span[]): Markup {
  const grouped = spans.filter(({ group }) => group);
  const rowCount = grouped.length > 0 ? 2 : 1;
  const upper = spans.map(({ group, columns }) =>
    group
      ? html`<th scope="colgroup" colspan="${columns.length}">${group}</th>`
      : columns.map((column) => columnHeading(column, rowCount))
  );
  const lower = grouped.flatMap(({ columns }) => columns).map((column) => columnHeading(column, 1));
  return html`
    <tr>${upper}</tr>
    ${lower.length > 0 && html`<tr>${lower}</tr>`}
  `;
}

function columnHeading(column: Column, rowSpan: number): Markup {
  const className = isNumeric(column) ? "number" : "";
  return html`<th scope="col" rowspan="${rowSpan}" class="${className}">${column.name}</th>`;
}

function rowOf({ columns, rows }: PaperTable, rowIndex: number): Markup {
  const row = rows[rowIndex]!;
  const cells = columns.map((column, index) => {
    const text = formatCell(row[index], column);
    if (!isNumeric(column)) return html`<th scope="row">${text}</th>`;
    return html`<td class="${figureClass(text)}">${text}</td>`;
  });
  // A rule is drawn where a run of rows that share their first cell begins.
  const differsFromAbove = rowIndex > 0 && rows[rowIndex - 1]![0] !== row[0];
  const matchesBelow = rows[rowIndex + 1]?.[0] === row[0];
  const className = differsFromAbove && matchesBelow ? "first" : "";
  return html`<tr class="${className}">${cells}</tr>`;
}

function figureClass(text: string): string {
  if (text === "failed") return "number failed";
  if (text === "skipped") return "number muted";
  return "number";
}
