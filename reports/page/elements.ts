import { type Content, html, Markup } from "./markup.ts";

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

/** A titled part of a page. */
export function section(id: string, title: string, ...body: Content[]): Markup {
  return html`<section id="${id}"><h2>${title}</h2>${body}</section>`;
}

/** A table that scrolls sideways on a narrow screen. A heading is text, or a whole `th`. */
export function scrollingTable(label: string, header: Content[], rows: Content): Markup {
  const headings = header.map((head) =>
    head instanceof Markup ? head : html`<th scope="col">${head}</th>`
  );
  return scrolling(
    label,
    html`
      <table>
        <thead>
          <tr>${headings}</tr>
        </thead>
        <tbody>${rows}</tbody>
      </table>
    `,
  );
}

/** A region that the keyboard can scroll sideways. */
export function scrolling(label: string, body: Content): Markup {
  return html`<div class="scroll" tabindex="0" role="region" aria-label="${label}">${body}</div>`;
}

/** A row of a table, under its own heading. */
export function tableRow(heading: Content, cells: readonly Content[], style = ""): Markup {
  const data = cells.map((cell) => html`<td class="${style}">${cell}</td>`);
  return html`<tr><th scope="row">${heading}</th>${data}</tr>`;
}

/** Terms and what each stands for. A term with nothing to say is left out. */
export function definitions(terms: Record<string, Content>): Markup {
  const entries = Object.entries(terms).filter(([, meaning]) => meaning || meaning === 0);
  return html`<dl>${
    entries.map(([term, meaning]) =>
      html`
        <dt>${term}</dt>
        <dd>${meaning}</dd>
      `
    )
  }</dl>`;
}

/** A picture over its caption. */
export function picture(url: string, description: string, caption: Content): Markup {
  return html`<figure><img src="${url}" alt="${description}"><figcaption>${caption}</figcaption></figure>`;
}
