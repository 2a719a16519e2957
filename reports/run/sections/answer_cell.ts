import type { Entry } from "../../../bench/results/align.ts";
import { fastestReaching, isClearlyLess } from "../../../bench/results/fastest.ts";
import type { ShownResults } from "../../../bench/results/predicted.ts";
import type { FilterInfo, Results } from "../../../bench/results/results.ts";
import type { MeasuredRow } from "../../../bench/results/summary.ts";
import { formatDb, formatDbShortOf, formatTime, isOneFrame } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { formatTimeOrBound } from "../../page/predictions.ts";
import {
  bordersDiffer,
  interiorPhrase,
  intermediatesPhrase,
  worstChannel,
} from "../../page/scores.ts";
import { adviceFor, adviceMarkup, type CatalogueFacts } from "../export_advice.ts";
import { artefactLine } from "./artefact_line.ts";
import { filterLink, ownMark } from "./filter_link.ts";

const MOST_NAMES_INLINE = 2;
/** A faster filter that misses the target by no more than this is named beside the winner. */
const NEAR_MISS_DB = 0.5;

/** The fastest of one setting's rows to reach a PSNR, with the rivals that might beat it. */
export function answerCell(
  rows: Entry[],
  targetDb: number,
  { results, facts }: { results: ShownResults; facts: CatalogueFacts },
): Markup {
  const { filters, predictedFor } = results;
  const { winner, overlapping, untimed, unscored, nearest } = fastestReaching(rows, targetDb);
  const name = winner && [filterLink(filters, winner.filter), ownMark(facts.ownIds, winner.filter)];
  const verdict = winner
    ? [html`<p class="winner">${name}</p>`, figures(winner, results), conditions(winner, rows)]
    : html`<p class="no-winner">${whyNoWinner(untimed.length, unscored.length, results)}</p>`;
  const nearestNote = nearest && nearestLine(nearest, targetDb, results);
  const nearMiss = winner && fasterNearMiss(rows, winner, targetDb);
  const nearMissNote = nearMiss && nearMissLine(nearMiss, targetDb, results);
  const edgeMiss = fasterAwayFromEdges(rows, winner, targetDb);
  const edgeMissNote = edgeMiss && edgeMissLine(edgeMiss, filters);
  const tooClose = rivalList("Too close to call", overlapping, filters);
  const bounded = untimed.filter(({ lowerBoundMs }) => lowerBoundMs !== undefined);
  const unknown = untimed.filter((row) => !bounded.includes(row));
  const notTimed = [
    rivalList("Good enough, with only a lower bound", bounded, filters),
    rivalList(`Good enough, but not ${predictedFor ? "predicted" : "timed"}`, unknown, filters),
  ];
  const shipping = winner && html`
    <div class="shipping">
      ${artefactLine(results, winner)}
      ${adviceMarkup(winner.filter, adviceFor(results, winner, facts))}
    </div>
  `;
  return html`
    <td data-target="${targetDb} dB">
      ${verdict} ${nearestNote} ${nearMissNote} ${edgeMissNote} ${tooClose} ${notTimed} ${shipping}
    </td>
  `;
}

/** A filter that is clearly faster than the winner, and only just short of the target. */
function fasterNearMiss(
  rows: Entry[],
  winner: MeasuredRow,
  targetDb: number,
): MeasuredRow | undefined {
  const rival = fastestReaching(rows, targetDb - NEAR_MISS_DB).winner;
  return rival && isClearlyLess(rival.timeMs, winner.timeMs) ? rival : undefined;
}

/** A filter with a border of its own that would win, if only pixels away from the edges counted. */
function fasterAwayFromEdges(
  rows: Entry[],
  winner: MeasuredRow | undefined,
  targetDb: number,
): MeasuredRow | undefined {
  if (!bordersDiffer(rows)) return undefined;
  const missing = rows.filter(({ ownBorder, worstPsnr = Infinity }) =>
    ownBorder && worstPsnr < targetDb
  );
  const byInterior = missing.map((row) => ({ ...row, worstPsnr: row.worstInteriorPsnr }));
  const rival = fastestReaching(byInterior, targetDb).winner;
  return rival && (!winner || isClearlyLess(rival.timeMs, winner.timeMs)) ? rival : undefined;
}

function edgeMissLine(row: MeasuredRow, filters: FilterInfo[]): Markup {
  return html`
    <p class="doubt">
      Short only at the edges: ${filterLink(filters, row.filter)},
      ${interiorPhrase(row.worstInteriorPsnr!)} in ${formatTime(row.timeMs)} ms
    </p>
  `;
}

function nearMissLine(row: MeasuredRow, targetDb: number, results: Results): Markup {
  const psnr = shortfall(row, targetDb, results);
  return html`
    <p class="doubt">
      Just short: ${filterLink(results.filters, row.filter)}, ${psnr} in
      ${formatTime(row.timeMs)} ms
    </p>
  `;
}

function nearestLine(
  row: Entry,
  targetDb: number,
  results: Results,
): Markup {
  const psnr = shortfall(row, targetDb, results);
  return html`<p class="doubt">Nearest: ${filterLink(results.filters, row.filter)}, ${psnr}</p>`;
}

/** The worst PSNR of a row that misses the target, with its unit. */
function shortfall(row: Entry, targetDb: number, { quality }: Results): string {
  return `${formatDbShortOf(row.worstPsnr!, targetDb)} dB${worstChannel(row, quality)}`;
}

/** Links to filters under a label, folded away if there are many. */
function rivalList(label: string, rivals: Entry[], filters: FilterInfo[]): Markup {
  if (rivals.length === 0) return html``;
  const links = rivals.map((row, index) => {
    const bound = row.lowerBoundMs !== undefined && ` (${formatTimeOrBound(row)} ms)`;
    return html`${index > 0 && ", "}${filterLink(filters, row.filter)}${bound}`;
  });
  if (rivals.length <= MOST_NAMES_INLINE) return html`<p class="doubt">${label}: ${links}</p>`;
  return html`<details><summary>${label}: ${rivals.length} filters</summary>${links}</details>`;
}

function figures(winner: Entry & MeasuredRow, { quality }: Results): Markup {
  const { timeMs, worstPsnr, timesCopy } = winner;
  const multiple = timesCopy === undefined ? "" : ` · ${timesCopy.toFixed(1)}×\u00a0copy`;
  const psnr = `${formatDb(worstPsnr)} dB${worstChannel(winner, quality)}`;
  const time = `${formatTime(timeMs)} ms${timeMs.predictedFor ? " predicted" : ""}`;
  const shownTime = isOneFrame(timeMs) ? `${time}, one frame` : html`<strong>${time}</strong>`;
  return html`<p>${shownTime} · ${psnr}${multiple}</p>`;
}

/** What else the winner's score depends on: its format between passes, and its border. */
function conditions(winner: Entry, rivals: Entry[]): Markup {
  const { worstInteriorPsnr } = winner;
  const phrases = [intermediatesPhrase(winner)];
  if (bordersDiffer(rivals) && worstInteriorPsnr !== undefined) {
    phrases.push(interiorPhrase(worstInteriorPsnr));
  }
  return html`${phrases.map((phrase) => phrase && html`<p class="doubt">${phrase}</p>`)}`;
}

function whyNoWinner(
  untimedCount: number,
  unscoredCount: number,
  { predictedFor }: ShownResults,
): string {
  if (untimedCount > 0 && predictedFor) return "No filter with a predicted time reaches it";
  if (untimedCount > 0) return "No timed filter reaches it";
  return unscoredCount > 0 ? "No scored filter reaches it" : "No filter reaches it";
}
