import { html, type Markup } from "../../page/markup.ts";

/** A section, with its id and its short name. It is empty if the run has nothing for it. */
export type Part = [id: string, name: string, section: Markup];

/** Links to the sections that are present. */
export function contentsSection(parts: Part[]): Markup {
  const links = parts.filter(([, , section]) => section.source.trim() !== "")
    .map(([id, name]) => html`<li><a href="#${id}">${name}</a></li>`);
  return html`
    <nav id="contents" aria-labelledby="contents-title">
      <h2 id="contents-title">Contents</h2>
      <ol>${links}</ol>
    </nav>
  `;
}
