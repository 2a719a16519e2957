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

const HEADS = ["Time (ms)", "95% interval", "× copy", "PSNR (dB)"];

/** One offline page with a column for each run. */
export function sideBySidePage(runs: readonly NamedRun[]): Page {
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
    ${safeSection(runs)} ${environmentsSection(runs)} ${alignRuns(runs).map((setting) =>
      settingSection(setting, runs)
    )}
  `;
  return { title: "Side by side · blurbench", body, css };
}

function cautions(runs: readonly NamedRun[]): string[] {
  const all = runs.map(({ results }) => results);
  const differ = (fact: (results: Results) => string): boolean =>
    new Set(all.map(fact).filter(Boolean)).size > 1;
  return [
    all.some(({ environment }) => environment.software) &&
    "Times from an adapter marked “software” come from a CPU, and do not predict a GPU.",
    differ(scoredOn) &&
    "The runs differ in images or reference, so their PSNRs are not comparable.",
    differ(codeOf) && "The runs differ in commit or version, so the filters may differ too.",
    differ(({ environment }) => environment.timer) && "The runs used different timers.",
  ].filter((text) => text !== false);
}

function scoredOn(results: Results): string {
  const options = results.quality.flatMap((entry) =>
    labelsOf({ shape: entry.shape, ...settingsOf(entry, "scoring") })
  );
  return listed([...imageNames(results).sort(), ...options]);
}

function codeOf({ environment: { blurbench, commit, dirty } }: Results): string {
  const at = commit === null ? "" : `, commit ${commit.slice(0, 7)}`;
  return `blurbench ${blurbench}${at}${dirty ? " with changes" : ""}`;
}

function label({ results: { environment } }: NamedRun, index: number): Markup {
  const mark = environment.software && html`<span class="software">software</span>`;
  return html`${index + 1}. ${adapterName(environment)} ${mark}`;
}

function environmentsSection(runs: readonly NamedRun[]): Markup {
  const heads = ["Adapter", "File", "Machine", "Timer", "Code", "Scored on", "Date"];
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
    return tableRow(label(run, index), facts);
  });
  return section("environments", "Environments", scrollingTable("Environments", heads, rows));
}

function settingSection(setting: Rivals, runs: readonly NamedRun[]): Markup {
  const { size, filters, columns } = setting;
  const row = (name: string, cells: (column: Map<string, Entry>) => Markup): Markup =>
    html`<tr><th scope="row">${name}</th>${columns.map(cells)}</tr>`;
  const labels = runs.map((run, index) =>
    html`<th class="run" scope="colgroup" colspan="${HEADS.length}">${label(run, index)}</th>`
  );
  const heads = HEADS.map((head, i) => html`<th class="number ${i === 0 && "run"}">${head}</th>`);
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
            <tr>${runs.map(() => heads)}</tr>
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

function entryCells(entry: Entry | undefined): Markup {
  if (!entry) return wideCell(muted("missing"));
  const { timeMs, timesCopy, psnr, status, reason } = entry;
  const problem = status !== "ok" && html`<span class="${status}">${status}</span>: ${reason}`;
  if (!timeMs && psnr === undefined) return wideCell(problem);
  const figure = (text: string | undefined, first = false): Markup =>
    html`<td class="number ${first && "run"}">${text ?? "–"}</td>`;
  const time = problem && !timeMs ? html`<td class="run" colspan="3">${problem}</td>` : [
    figure(timeMs && formatMs(timeMs.median), true),
    figure(timeMs && formatInterval(timeMs)),
    figure(timesCopy?.toFixed(1)),
  ];
  const quality = psnr === undefined
    ? (problem ? html`<td>${problem}</td>` : figure(undefined))
    : figure(formatDb(psnr));
  return html`${time}${quality}`;
}

function wideCell(content: Content): Markup {
  return html`<td class="run" colspan="${HEADS.length}">${content}</td>`;
}

function muted(text: string): Markup {
  return html`<span class="muted">${text}</span>`;
}
