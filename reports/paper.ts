import type { PaperTable } from "../bench/paper/table.ts";
import type { Environment } from "../bench/results.ts";
import { shellCommand } from "./format.ts";
import { html, renderPage } from "./page.ts";
import css from "./paper.css" with { type: "text" };
import { adapterName } from "./sections/environment.ts";
import { paperSection } from "./sections/paper.ts";

/** What `blurbench paper` stores. Its fields are those of a results file. */
export interface PaperFile {
  schemaVersion: number;
  environment: Environment;
  command: string[];
  paper: PaperTable[];
}

/** The paper tables alone, as one HTML file that opens offline. */
export function renderPaperPage({ environment, command, paper }: PaperFile): Promise<string> {
  const softwareNotice = html`
    <p class="notice" id="software-notice">
      <strong>Our times come from a software adapter, not a GPU.</strong>
      A CPU ran the shaders, so neither the times nor their ratios predict a real GPU.
    </p>
  `;
  return renderPage({
    title: "Published results, reproduced · blurbench",
    css,
    body: html`
      <header>
        <p class="kicker">blurbench · ${environment.date.slice(0, 10)}</p>
        <h1>Published results, reproduced</h1>
        <p class="lede">
          Measured on ${adapterName(environment)} by <code>blurbench ${shellCommand(
            command,
          )}</code>.
        </p>
        ${environment.software && softwareNotice}
      </header>
      ${paperSection({ paper })}
    `,
  });
}
