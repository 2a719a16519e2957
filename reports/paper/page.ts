import type { PaperTable } from "../../bench/paper/table.ts";
import type { Environment } from "../../bench/results/results.ts";
import { adapterName, softwareNotice } from "../page/environment.ts";
import { shellCommand } from "../page/format.ts";
import { html } from "../page/markup.ts";
import type { Page } from "../page/page.ts";
import css from "./paper.css" with { type: "text" };
import { paperSection } from "./section.ts";

/** What `blurbench paper` stores. Its fields are those of a results file. */
export interface PaperFile {
  schemaVersion: number;
  environment: Environment;
  command: string[];
  paper: PaperTable[];
}

/** The paper tables alone, as one HTML file that opens offline. */
export function paperPage({ environment, command, paper }: PaperFile): Page {
  const invocation = shellCommand(command);
  return {
    title: "Published results, reproduced · blurbench",
    css,
    body: html`
      <header>
        <p class="kicker">blurbench · ${environment.date.slice(0, 10)}</p>
        <h1>Published results, reproduced</h1>
        <p class="lede">
          Measured on ${adapterName(environment)} by <code>blurbench ${invocation}</code>.
        </p>
        ${softwareNotice(environment)}
      </header>
      ${paperSection({ paper })}
    `,
  };
}
