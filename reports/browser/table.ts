import { html, type Markup } from "../markup.ts";
import { type Column, COLUMNS, sortRows, type TableRow, TIME_COLUMN } from "./columns.ts";
import { element } from "./dom.ts";
import type { View } from "./view.ts";

let rows: TableRow[] = [];
let columns: Column[] = [];
let order = { column: TIME_COLUMN, descending: false };

/** Fills the results table, keeping the order that the reader chose. */
export function drawTable(view: View): void {
  const { scope, front } = view;
  const frontNote = front.length > 0
    ? `Shaded rows are on the Pareto front of ${scope.rivals}.`
    : "";
  element("#table-caption").textContent =
    `${scope.sigma} ${scope.time} ${scope.quality} ${frontNote} Press a heading to sort.`;
  rows = view.rows.map((row) => ({ ...row, onFront: front.some((other) => other === row) }));
  const head = element<HTMLTableSectionElement>("#results thead");
  columns = COLUMNS.filter(({ optional, key }) =>
    !optional || rows.some((row) => key(row) !== undefined)
  );
  if (!columns.includes(order.column)) order = { column: TIME_COLUMN, descending: false };
  const headings = head.rows[0] ?? head.insertRow();
  if (headings.cells.length !== columns.length) headings.replaceChildren(...columns.map(heading));
  drawRows();
}

/** Headings outlive a sort, so that it leaves the keyboard's focus where it was. */
function heading(column: Column): HTMLElement {
  const button = Object.assign(document.createElement("button"), { textContent: column.title });
  button.addEventListener("click", () => {
    const descending = order.column === column ? !order.descending : !!column.higherIsBetter;
    order = { column, descending };
    drawRows();
  });
  const cell = Object.assign(document.createElement("th"), { scope: "col" });
  cell.classList.toggle("number", !!column.numeric);
  cell.append(button);
  return cell;
}

function drawRows(): void {
  const { column, descending } = order;
  element("#results thead").querySelectorAll("th").forEach((cell, index) => {
    if (columns[index] !== column) cell.removeAttribute("aria-sort");
    else cell.setAttribute("aria-sort", descending ? "descending" : "ascending");
  });
  element("#results tbody").innerHTML = sortRows(rows, column, descending).map(tableRow).join("");
}

function tableRow(row: TableRow): Markup {
  const cells = columns.map(({ cell, numeric }, index) =>
    index === 0
      ? html`<th scope="row">${cell(row)}</th>`
      : html`<td class="${numeric && "number"}">${cell(row)}</td>`
  );
  return html`<tr class="${row.onFront && "front"}">${cells}</tr>`;
}
