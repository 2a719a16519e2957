/**
 * The page that compares runs on several GPUs.
 *
 * @module
 */
import { alignRuns, type Entry, type NamedRun, type Rivals } from "../../bench/results/align.ts";
import { labelsOf, settingsOf } from "../../bench/results/case.ts";
import { fastestReaching } from "../../bench/results/fastest.ts";
import type { Results } from "../../bench/results/results.ts";
import { imageNames, isMeasured, rivalsKey } from "../../bench/results/summary.ts";
import { formatMs } from "../../support/numbers.ts";
import { scrollingTable, section, tableRow } from "../page/elements.ts";
import { adapterName, runtimeName } from "../page/environment.ts";
import { counted, formatDb, formatInterval, formatSize, listed } from "../page/format.ts";
import { type Content, html, type Markup } from "../page/markup.ts";
import type { Page } from "../page/page.ts";
import { FLOORS_DB, safeSection } from "./safe.ts";
import css from "./side_by_side.css" with { type: "text" };

const RUN_HEADINGS = ["Time (ms)", "95% interval", "× copy", "PSNR (dB)"];

/** One offline page with a column for each run. */
export function sideBySidePage(runs: readonly NamedRun[]): Page {
  const settings = alignRuns(runs).map((setting) => settingSection(setting, runs));
  const body = html`
    <header>
      <p class="kicker">blurbench · side by side</p>
      <h1>GPU blurs, machine by machine</h1>
      <p class="lede">
        ${counted(runs.length, "run")}. Times are medians, and “× copy” divides each by the time of
        a plain copy in the same run and shard. PSNR is the mean over that run's images.
      </p>
      ${cautions(runs).map((text) => html`<p class="notice">${text}</p>`)}
    </header>
    ${safeSection(runs)} ${environmentsSection(runs)} ${settings}
  `;
  return { title: "Side by side · blurbench", body, css };
}

function cautions(runs: readonly NamedRun[]): string[] {
  const all = runs.map(({ results }) => results);
  const differ = (fact: (results: Results) => string): boolean =>
    new Set(all.map(fact).filter(Boolean)).size > 1;
  const texts: string[] = [];
  if (all.some(({ environment }) => environment.software)) {
    texts.push(
      "Times from an adapter marked “software” come from a CPU, and do not predict a GPU.",
    );
  }
  if (differ(scoredOn)) {
    texts.push("The runs differ in images or reference, so their PSNRs are not comparable.");
  }
  if (differ(codeOf)) {
    texts.push("The runs differ in commit or version, so the filters may differ too.");
  }
  if (differ(({ environment }) => environment.timer)) texts.push("The runs used different timers.");
  return texts;
}

function scoredOn(results: Results): string {
  const options = results.quality.flatMap((entry) =>
    labelsOf({ shape: entry.shape, ...settingsOf(entry, "scoring") })
  );
  return listed([...imageNames(results).sort(), ...options]);
}

function codeOf({ environment: { blurbench, commit, dirty } }: Results): string {
  const commitLabel = commit === null ? "" : `, commit ${commit.slice(0, 7)}`;
  return `blurbench ${blurbench}${commitLabel}${dirty ? " with changes" : ""}`;
}

function runLabel({ results: { environment } }: NamedRun, index: number): Markup {
  const mark = environment.software && html`<span class="software">software</span>`;
  return html`${index + 1}. ${adapterName(environment)} ${mark}`;
}

function environmentsSection(runs: readonly NamedRun[]): Markup {
  const headings = ["Adapter", "File", "Machine", "Timer", "Code", "Scored on", "Date"];
  const rows = runs.map((run, index) => {
    const { cpu, os, timer, date } = run.results.environment;
    const facts = [
      run.name,
      `${cpu}; ${os}; ${runtimeName(run.results.environment)}`,
      timer === "timestamp" ? "GPU timestamps" : "Wall clock",
      codeOf(run.results),
      scoredOn(run.results),
      date.slice(0, 10),
    ];
    return tableRow(runLabel(run, index), facts);
  });
  return section("environments", "Environments", scrollingTable("Environments", headings, rows));
}

function settingSection(setting: Rivals, runs: readonly NamedRun[]): Markup {
  const { size, filters, columns } = setting;
  const row = (name: string, cells: (column: Map<string, Entry>) => Markup): Markup =>
    html`<tr><th scope="row">${name}</th>${columns.map(cells)}</tr>`;
  const labels = runs.map((run, index) =>
    html`<th class="run" scope="colgroup" colspan="${RUN_HEADINGS.length}">${
      runLabel(run, index)
    }</th>`
  );
  const headings = RUN_HEADINGS.map((head, i) =>
    html`<th class="number ${i === 0 && "run"}">${head}</th>`
  );
  const fastest = FLOORS_DB.map((floorDb) =>
    row(`Fastest at ${floorDb} dB`, (column) => wideCell(fastestText(column, floorDb)))
  );
  const title = rivalsKey({ ...setting, size: size ? formatSize(size) : "not timed" });
  const figures = filters.map((filter) => row(filter, (column) => entryCells(column.get(filter))));
  return html`
    <section class="setting">
      <h2>${title}</h2>
      <div class="scroll">
        <table>
          <thead>
            <tr><th rowspan="2">Filter</th>${labels}</tr>
            <tr>${runs.map(() => headings)}</tr>
          </thead>
          <tbody class="fastest">${fastest}</tbody>
          <tbody>${figures}</tbody>
        </table>
      </div>
    </section>
  `;
}

function fastestText(column: Map<string, Entry>, floorDb: number): Content {
  const best = fastestReaching([...column.values()], floorDb).winner;
  if (best) return html`<b>${best.filter}</b>, ${formatMs(best.timeMs.median)} ms`;
  if (column.size === 0) return muted("missing");
  return muted([...column.values()].some(isMeasured) ? "none reaches it" : "needs time and PSNR");
}

/** One run's four cells for a filter. Why a case failed or was skipped stands in for its figures. */
function entryCells(entry: Entry | undefined): Markup {
  if (!entry) return wideCell(muted("missing"));
  const { timeMs, psnr, status, reason } = entry;
  const problem = status === "ok"
    ? undefined
    : html`<span class="${status}">${status}</span>: ${reason}`;
  if (!timeMs && psnr === undefined) return wideCell(problem);
  return html`${timeCells(entry, problem)}${psnrCell(entry, problem)}`;
}

function timeCells({ timeMs, timesCopy }: Entry, problem?: Markup): Content {
  if (!timeMs && problem) return html`<td class="run" colspan="3">${problem}</td>`;
  return [
    figureCell(timeMs && formatMs(timeMs.median), "run"),
    figureCell(timeMs && formatInterval(timeMs)),
    figureCell(timesCopy?.toFixed(1)),
  ];
}

function psnrCell({ psnr }: Entry, problem?: Markup): Markup {
  if (psnr !== undefined) return figureCell(formatDb(psnr));
  return problem ? html`<td>${problem}</td>` : figureCell(undefined);
}

/** A figure, or a dash for none. The class "run" marks the first of a run's columns. */
function figureCell(text: string | undefined, className = ""): Markup {
  return html`<td class="number ${className}">${text ?? "–"}</td>`;
}

function wideCell(content: Content): Markup {
  return html`<td class="run" colspan="${RUN_HEADINGS.length}">${content}</td>`;
}

function muted(text: string): Markup {
  return html`<span class="muted">${text}</span>`;
}
