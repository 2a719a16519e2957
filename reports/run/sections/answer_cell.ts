import type { Entry } from "../../../bench/results/align.ts";
import { fastestReaching } from "../../../bench/results/fastest.ts";
import type { FilterInfo } from "../../../bench/results/results.ts";
import type { MeasuredRow } from "../../../bench/results/summary.ts";
import { formatMs } from "../../../support/numbers.ts";
import { formatDb, formatDbShortOf } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { filterLink } from "./filter_link.ts";

const MOST_NAMES_INLINE = 2;
/** A faster filter that misses the target by no more than this is named beside the winner. */
const NEAR_MISS_DB = 0.5;

/** The fastest of one setting's rows to reach a PSNR, with the rivals that might beat it. */
export function answerCell(rows: Entry[], targetDb: number, filters: FilterInfo[]): Markup {
  const { winner, overlapping, untimed, unscored, nearest } = fastestReaching(rows, targetDb);
  const verdict = winner
    ? html`<p class="winner">${filterLink(filters, winner.filter)}</p>${figures(winner)}`
    : html`<p class="no-winner">${whyNoWinner(untimed.length, unscored.length)}</p>`;
  const nearestNote = nearest && nearestLine(nearest, targetDb, filters);
  const nearMiss = winner && fasterNearMiss(rows, winner, targetDb);
  const nearMissNote = nearMiss && nearMissLine(nearMiss, targetDb, filters);
  const tooClose = rivalList("Too close to call", overlapping, filters);
  const notTimed = rivalList("Good enough, but not timed", untimed, filters);
  return html`
    <td data-target="${targetDb} dB">
      ${verdict} ${nearestNote} ${nearMissNote} ${tooClose}
      ${notTimed}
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
  if (rival && rival.timeMs.high < winner.timeMs.low) return rival;
  return undefined;
}

function nearMissLine(row: MeasuredRow, targetDb: number, filters: FilterInfo[]): Markup {
  const psnr = formatDbShortOf(row.worstPsnr, targetDb);
  return html`
    <p class="doubt">
      Just short: ${filterLink(filters, row.filter)}, ${psnr} dB in
      ${formatMs(row.timeMs.median)} ms
    </p>
  `;
}

function nearestLine(
  row: Pick<MeasuredRow, "filter" | "worstPsnr">,
  targetDb: number,
  filters: FilterInfo[],
): Markup {
  const psnr = formatDbShortOf(row.worstPsnr, targetDb);
  return html`<p class="doubt">Nearest: ${filterLink(filters, row.filter)}, ${psnr} dB</p>`;
}

/** Links to filters under a label, folded away if there are many. */
function rivalList(label: string, rivals: Entry[], filters: FilterInfo[]): Markup {
  if (rivals.length === 0) return html``;
  const links = rivals.map(({ filter }, index) =>
    html`${index > 0 && ", "}${filterLink(filters, filter)}`
  );
  if (rivals.length <= MOST_NAMES_INLINE) return html`<p class="doubt">${label}: ${links}</p>`;
  return html`<details><summary>${label}: ${rivals.length} filters</summary>${links}</details>`;
}

function figures(winner: Entry & MeasuredRow): Markup {
  const { timeMs, worstPsnr, timesCopy } = winner;
  const multiple = timesCopy === undefined ? "" : ` · ${timesCopy.toFixed(1)}×\u00a0copy`;
  return html`
    <p><strong>${formatMs(timeMs.median)} ms</strong> · ${formatDb(worstPsnr)} dB${multiple}</p>
  `;
}

function whyNoWinner(untimedCount: number, unscoredCount: number): string {
  if (untimedCount > 0) return "No timed filter reaches it";
  return unscoredCount > 0 ? "No scored filter reaches it" : "No filter reaches it";
}
