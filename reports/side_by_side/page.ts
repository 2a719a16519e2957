/**
 * The page that compares runs on several GPUs.
 *
 * @module
 */
import type { Entry, NamedRun } from "../../bench/results/align.ts";
import { fastestReaching } from "../../bench/results/fastest.ts";
import type { Results } from "../../bench/results/results.ts";
import { isMeasured, rivalsKey } from "../../bench/results/summary.ts";
import { UNRANKED } from "../../bench/results/unranked.ts";
import { unique } from "../../support/numbers.ts";
import { scrolling, scrollingTable, section, tableRow } from "../page/elements.ts";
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
import { type BlurAcrossRuns, blursAcross } from "./blurs.ts";
import {
  deviceLabel,
  type DeviceRows,
  formatTimesCopy,
  imagesCaution,
  scoredOn,
  sizeCautions,
  sizesDiffer,
  stoppedCautions,
} from "./cautions.ts";
import { FLOORS_DB, safeSection } from "./safe.ts";
import css from "./side_by_side.css" with { type: "text" };

const RUN_HEADINGS = ["Time (ms)", "95% interval", "× copy", "PSNR (dB)"];
/** The headings where sizes differ, and the multiple of `copy` leads. */
const BY_COPY_HEADINGS = ["× copy", "Time (ms)", "95% interval", "PSNR (dB)"];

/** One table of figures, with a group of columns for each of `devices`. */
interface Comparison {
  title: string;
  devices: DeviceRows[];
  /** The devices were timed at different sizes, so only their multiples of `copy` compare. */
  isByCopy: boolean;
}

/** One offline page with a column for each run. */
export function sideBySidePage(runs: readonly NamedRun[]): Page {
  const blurs = blursAcross(runs);
  const comparisons = blurs.flatMap((blur) => comparisonsOf(blur, runs));
  const settings = comparisons.map((comparison) => comparisonSection(comparison, runs));
  const notices = [
    ...stoppedCautions(runs),
    ...sizeCautions(comparisons.flatMap(({ devices, isByCopy }) => isByCopy ? devices : [])),
    ...cautions(runs),
  ];
  const runCount = counted(runs.length, "run");
  const hasOneFrame = runs.some(({ results }) =>
    results.timing.some(({ timeMs }) => isOneFrame(timeMs))
  );
  const body = html`
    <header>
      <p class="kicker">blurbench · side by side</p>
      <h1>GPU blurs, machine by machine</h1>
      <p class="lede">
        ${runCount}. Times are medians, and “×&nbsp;copy” divides each by the time of
        a plain copy in the same run and shard. PSNR is the mean over that run's images.
        ${hasOneFrame && ONE_FRAME_NOTE}
      </p>
      ${notices.map((text) => html`<p class="notice">${text}</p>`)}
    </header>
    ${safeSection(runs, blurs)} ${environmentsSection(runs)} ${settings}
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
  const otherImages = imagesCaution(runs);
  if (otherImages) texts.push(otherImages);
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
  return html`${index + 1}. ${deviceLabel(environment)} ${mark}`;
}

function environmentsSection(runs: readonly NamedRun[]): Markup {
  const headings = ["Device", "File", "Machine", "Timer", "Code", "Scored on", "Rounding", "Date"];
  const rows = runs.map((run, index) => {
    const { environment } = run.results;
    const { deviceName, cpu, os, timer, date } = environment;
    const machine = [deviceName && adapterName(environment), cpu, os, runtimeName(environment)];
    const facts = [
      run.name,
      machine.filter(Boolean).join("; "),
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

/** A table for each size of a blur, or just one if the runs do not share their sizes. */
function comparisonsOf(
  { name, sizes, devices }: BlurAcrossRuns,
  runs: readonly NamedRun[],
): Comparison[] {
  if (sizesDiffer(devices)) {
    return [{ title: `${name}, by multiple of copy`, devices, isByCopy: true }];
  }
  return sizes.map(({ size, columns, ...blur }) => ({
    title: rivalsKey({ ...blur, size: sizeLabel(size) }),
    devices: runs.map((run, index) => ({ run, size, rows: [...columns[index]!.values()] })),
    isByCopy: false,
  }));
}

function sizeLabel(size: string | undefined): string {
  return size ? formatSize(size) : "not timed";
}

function comparisonSection(
  { title, devices, isByCopy }: Comparison,
  runs: readonly NamedRun[],
): Markup {
  const row = (name: string, cells: (device: DeviceRows) => Markup): Markup =>
    html`<tr><th scope="row">${name}</th>${devices.map(cells)}</tr>`;
  const labels = devices.map(({ run, size }) => {
    const label = [runLabel(run, runs.indexOf(run)), isByCopy && muted(` ${sizeLabel(size)}`)];
    return html`<th class="run" scope="colgroup" colspan="${RUN_HEADINGS.length}">${label}</th>`;
  });
  const headings = (isByCopy ? BY_COPY_HEADINGS : RUN_HEADINGS).map((head, i) =>
    html`<th class="number ${i === 0 && "run"}">${head}</th>`
  );
  const fastest = FLOORS_DB.map((floorDb) =>
    row(`Fastest at ${floorDb} dB`, ({ rows }) => wideCell(fastestText(rows, floorDb, isByCopy)))
  );
  const entries = devices.flatMap(({ rows }) => rows);
  const shows = { withInterior: bordersDiffer(entries), isByCopy };
  const figures = unique(entries.map(({ filter }) => filter)).map((filter) =>
    row(filter, ({ rows }) => entryCells(rows.find((entry) => entry.filter === filter), shows))
  );
  const table = html`
    <table>
      <thead>
        <tr><th rowspan="2">Filter</th>${labels}</tr>
        <tr>${devices.map(() => headings)}</tr>
      </thead>
      <tbody class="fastest">${fastest}</tbody>
      <tbody>${figures}</tbody>
    </table>
  `;
  return html`<section class="setting"><h2>${title}</h2>${scrolling(title, table)}</section>`;
}

function fastestText(rows: Entry[], floorDb: number, isByCopy: boolean): Content {
  const { winner, untimed, unscored } = fastestReaching(rows, floorDb);
  if (winner) {
    const multiple = isByCopy && formatTimesCopy(winner);
    const time = multiple ? `${multiple}× copy` : `${formatTime(winner.timeMs)} ms`;
    return html`<b>${winner.filter}</b>, ${time}`;
  }
  if (rows.length === 0) return muted("missing");
  if (!rows.some(isMeasured)) return muted("needs time and PSNR");
  return muted(untimed.length + unscored.length > 0 ? "none of those measured" : "none reaches it");
}

/** One run's four cells for a filter. Why a case failed or was skipped stands in for its figures. */
function entryCells(
  entry: Entry | undefined,
  { withInterior, isByCopy }: { withInterior: boolean; isByCopy: boolean },
): Markup {
  if (!entry) return wideCell(muted("missing"));
  const { timeMs, psnr, status, reason } = entry;
  const problem = status === "ok"
    ? undefined
    : html`<span class="${status}">${status}</span>: ${reason}`;
  if (!timeMs && psnr === undefined) return wideCell(problem);
  const score = psnr === undefined ? unscoredCell(problem) : psnrCell(entry, withInterior);
  return html`${timeCells(entry, isByCopy, problem)}${score}`;
}

function timeCells(entry: Entry, isByCopy: boolean, problem?: Markup): Content {
  const { timeMs } = entry;
  if (!timeMs && problem) return html`<td class="run" colspan="3">${problem}</td>`;
  const time = timeMs && formatTime(timeMs);
  const interval = timeMs && formatInterval(timeMs);
  const multiple = formatTimesCopy(entry);
  return isByCopy
    ? [figureCell(multiple, "run"), figureCell(time, "muted"), figureCell(interval, "muted")]
    : [figureCell(time, "run"), figureCell(interval), figureCell(multiple)];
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
