/**
 * The table of an environment's runs.
 *
 * @module
 */
import type { Environment } from "../../bench/results/results.ts";
import { scrollingTable, tableRow } from "../page/elements.ts";
import { runtimeName } from "../page/environment.ts";
import { html, type Markup } from "../page/markup.ts";
import { commitLink } from "./links.ts";

/** What the site shows of a run, beside its results. */
export interface ListedRun {
  /** Its path in the history, without `.json`. Its report is `NAME.html`. */
  name: string;
  environment: Environment;
  /** The first line of its commit's message, if that was known when it was added. */
  subject?: string;
}

/** The runs of one machine type. */
export interface History {
  /** Its page is `KEY.html`. */
  key: string;
  /** Oldest first. */
  runs: readonly ListedRun[];
  /** The site's other machine types. */
  others: { key: string; environment: Environment }[];
  /** A checked address with `{commit}` in it. */
  commitUrl?: string;
}

/** A run's date and time, in UTC. */
export function dateOf({ environment }: ListedRun): string {
  return new Date(environment.date).toISOString().slice(0, 16).replace("T", " ");
}

/** A row for each run, latest first. `notes` says what else changed at each. */
export function runRows({ runs, commitUrl }: History, notes: string[][]): Markup[] {
  return runs.map((run, index) => {
    const { name, environment, subject } = run;
    return tableRow(commitLink(environment, commitUrl), [
      html`<a href="${name}.html">${dateOf(run)}</a>`,
      subject,
      `${environment.cpu}; ${environment.os}; ${runtimeName(environment)}`,
      notes[index]!.join("; "),
    ]);
  }).reverse();
}

/** The table that holds some of {@linkcode runRows}. */
export function runsTable(rows: Markup[]): Markup {
  return html`
    <p>Latest first. A + marks a run with uncommitted changes.</p>
    ${scrollingTable("Runs", ["Commit", "Report (UTC)", "Subject", "Machine", "Changed"], rows)}
  `;
}
