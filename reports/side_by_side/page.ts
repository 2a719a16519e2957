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
import { UNRANKED } from "../../bench/results/unranked.ts";
import { scrollingTable, section, tableRow } from "../page/elements.ts";
import { adapterName, runtimeName } from "../page/environment.ts";
import {
  counted,
  formatDb,
  formatInterval,
  formatSize,
  formatTime,
  isOneFrame,
  listed,
  ONE_FRAME_NOTE,
} from "../page/format.ts";
import { type Content, html, type Markup } from "../page/markup.ts";
import type { Page } from "../page/page.ts";
import { roundingsOf } from "../page/rounding.ts";
import { bordersDiffer, interiorPhrase, intermediatesPhrase } from "../page/scores.ts";
import { FLOORS_DB, safeSection } from "./safe.ts";
import css from "./side_by_side.css" with { type: "text" };

const RUN_HEADINGS = ["Time (ms)", "95% interval", "× copy", "PSNR (dB)"];

/** One offline page with a column for each run. */
export function sideBySidePage(runs: readonly NamedRun[]): Page {
  const settings = alignRuns(runs).map((setting) => settingSection(setting, runs));
  const hasOneFrame = runs.some(({ results }) =>
    results.timing.some(({ timeMs }) => isOneFrame(timeMs))
  );
  const body = html`
    <header>
      <p class="kicker">blurbench · side by side</p>
      <h1>GPU blurs, machine by machine</h1>
      <p class="lede">
        ${counted(runs.length, "run")}. Times are medians, and “× copy” divides each by the time of
        a plain copy in the same run and shard. PSNR is the mean over that run's images.
        ${hasOneFrame && ONE_FRAME_NOTE}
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
  if (differ((results) => listed(roundingsOf(results)))) {
    const each = all.map((results, index) => `run ${index + 1}: ${roundingOf(results)}`);
    texts.push(
      `The runs differ in how floats were rounded (${each.join("; ")}), which can move a PSNR by ` +
        "several dB. Give each the same --rounding to compare them.",
    );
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

/** The roundings of a run's scores or, if it has none, of its adapter. */
function roundingOf(results: Results): string {
  return listed(roundingsOf(results)) || (results.environment.rounding ?? "unknown");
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
  const headings = ["Adapter", "File", "Machine", "Timer", "Code", "Scored on", "Rounding", "Date"];
  const rows = runs.map((run, index) => {
    const { cpu, os, timer, date } = run.results.environment;
    const facts = [
      run.name,
      `${cpu}; ${os}; ${runtimeName(run.results.environment)}`,
      timer === "timestamp" ? "GPU timestamps" : "Wall clock",
      codeOf(run.results),
      scoredOn(run.results),
      roundingOf(run.results),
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
  const withInterior = bordersDiffer(columns.flatMap((column) => [...column.values()]));
  const figures = filters.map((filter) =>
    row(filter, (column) => entryCells(column.get(filter), withInterior))
  );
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
  if (best) return html`<b>${best.filter}</b>, ${formatTime(best.timeMs)} ms`;
  if (column.size === 0) return muted("missing");
  return muted([...column.values()].some(isMeasured) ? "none reaches it" : "needs time and PSNR");
}

/** One run's four cells for a filter. Why a case failed or was skipped stands in for its figures. */
function entryCells(entry: Entry | undefined, withInterior: boolean): Markup {
  if (!entry) return wideCell(muted("missing"));
  const { timeMs, psnr, status, reason } = entry;
  const problem = status === "ok"
    ? undefined
    : html`<span class="${status}">${status}</span>: ${reason}`;
  if (!timeMs && psnr === undefined) return wideCell(problem);
  const score = psnr === undefined ? unscoredCell(problem) : psnrCell(entry, withInterior);
  return html`${timeCells(entry, problem)}${score}`;
}

function timeCells({ timeMs, timesCopy }: Entry, problem?: Markup): Content {
  if (!timeMs && problem) return html`<td class="run" colspan="3">${problem}</td>`;
  const multiple = timesCopy === undefined
    ? undefined
    : `${isOneFrame(timeMs) ? "≈" : ""}${timesCopy.toFixed(1)}`;
  return [
    figureCell(timeMs && formatTime(timeMs), "run"),
    figureCell(timeMs && formatInterval(timeMs)),
    figureCell(multiple),
  ];
}

/** The mean PSNR, over what else it depends on. */
function psnrCell(entry: Entry, withInterior: boolean): Markup {
  const { alphaPsnr, interiorPsnr } = entry;
  const notes = [
    entry.unranked && UNRANKED[entry.unranked].label,
    alphaPsnr !== undefined && `${formatDb(alphaPsnr)} dB in alpha`,
    withInterior && interiorPsnr !== undefined && interiorPhrase(interiorPsnr),
    intermediatesPhrase(entry),
  ];
  const lines = notes.map((note) => note && html`<small class="muted">${note}</small>`);
  return html`<td class="number">${formatDb(entry.psnr!)}${lines}</td>`;
}

function unscoredCell(problem?: Markup): Markup {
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
