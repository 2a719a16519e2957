import { unique } from "../../../support/numbers.ts";
import { element } from "../../page/browser/dom.ts";
import { isOneFrame, ONE_FRAME_NOTE } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { filterLink, ownMark } from "../sections/filter_link.ts";
import { recall, remember } from "./address.ts";
import { type Column, columnsFor, sortRows, type TableRow, TIME_COLUMN } from "./columns.ts";
import type { View } from "./view.ts";

let rows: TableRow[] = [];
let columns: Column[] = [];
/** A column's name, after a minus sign if it runs from high to low. */
let order = recall("sort");

/** Fills the results table, keeping the order that the reader chose. */
export function drawTable({ scope, front, filters, ...view }: View): void {
  const frontNote = front.length > 0
    ? `Shaded rows are on the Pareto front of ${scope.rivals}.`
    : "";
  const caption = [
    scope.sigma,
    scope.time,
    scope.quality,
    scope.otherScores,
    frontNote,
    scope.caveats,
  ];
  if (view.rows.some(({ timeMs }) => isOneFrame(timeMs))) caption.push(ONE_FRAME_NOTE);
  element("#table-caption").textContent = caption.filter(Boolean).join(" ");
  const reasons = unique(view.rows.flatMap((row) => row.reason ?? []));
  element("#table-notes").innerHTML = reasons.map((reason) => html`<li>${reason}</li>`).join("");
  rows = view.rows.map((row) => ({
    ...row,
    link: html`${filterLink(filters, row.filter)}${ownMark(view.ownIds, row.filter)}`,
    onFront: front.some((other) => other === row),
    note: row.reason === undefined ? undefined : 1 + reasons.indexOf(row.reason),
  }));
  const head = element<HTMLTableSectionElement>("#results thead");
  columns = columnsFor(rows, view.predictedFor !== undefined);
  const headings = head.rows[0] ?? head.insertRow();
  const titles = columns.map(({ title }) => title).join("");
  if (headings.textContent !== titles) headings.replaceChildren(...columns.map(heading));
  drawRows();
}

/** Sorts the table as the address says. */
export function recallOrder(): void {
  if (order === recall("sort")) return;
  order = recall("sort");
  drawRows();
}

/** The column and direction to sort by. An order that names no column on show means time. */
function sorting(): { column: Column; descending: boolean } {
  const column = columns.find(({ name }) => order === name || order === `-${name}`);
  if (!column) {
    return { column: columns.find(({ name }) => name === TIME_COLUMN.name)!, descending: false };
  }
  return { column, descending: order !== column.name };
}

/** A heading that sorts by its column. It outlives the sort, so it keeps the keyboard's focus. */
function heading(column: Column): HTMLElement {
  const button = document.createElement("button");
  button.textContent = column.title;
  button.addEventListener("click", () => {
    const current = sorting();
    const descending = current.column === column ? !current.descending : column.higherIsBetter;
    order = descending ? `-${column.name}` : column.name;
    remember("sort", order);
    drawRows();
  });
  const cell = document.createElement("th");
  cell.scope = "col";
  cell.classList.toggle("number", Boolean(column.numeric));
  cell.append(button);
  return cell;
}

function drawRows(): void {
  const { column, descending } = sorting();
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
