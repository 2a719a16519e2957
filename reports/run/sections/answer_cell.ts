import type { Entry } from "../../../bench/results/align.ts";
import { fastestReaching } from "../../../bench/results/fastest.ts";
import type { FilterInfo } from "../../../bench/results/results.ts";
import type { MeasuredRow } from "../../../bench/results/summary.ts";
import { formatMs } from "../../../support/numbers.ts";
import { formatDb, formatDbShortOf } from "../../page/format.ts";
import { type Content, html, type Markup } from "../../page/markup.ts";
import { filterLink } from "./filter_link.ts";

const MOST_NAMES_INLINE = 2;
const NEAR_MISS_DB = 0.5;

/** The fastest of one setting's rows to reach a PSNR, with the rivals that might beat it. */
export function answerCell(rows: Entry[], targetDb: number, filters: FilterInfo[]): Markup {
  const { winner, overlapping, untimed, unscored, nearest } = fastestReaching(rows, targetDb);
  const link = ({ filter }: Entry): Markup => filterLink(filters, filter);
  const doubt = (label: string, group: Entry[]): Content => {
    const names = group.map((row, index) => html`${index > 0 && ", "}${link(row)}`);
    return group.length > MOST_NAMES_INLINE
      ? html`<details><summary>${label}: ${group.length} filters</summary>${names}</details>`
      : group.length > 0 && html`<p class="doubt">${label}: ${names}</p>`;
  };
  const verdict = winner
    ? html`<p class="winner">${link(winner)}</p>${figures(winner)}`
    : html`<p class="no-winner">${absence(untimed.length, unscored.length)}</p>`;
  const lenient = fastestReaching(rows, targetDb - NEAR_MISS_DB).winner;
  const nearMiss = winner && lenient && lenient.timeMs.high < winner.timeMs.low && html`
    <p class="doubt">
      Just short: ${link(lenient)}, ${formatDbShortOf(lenient.worstPsnr, targetDb)} dB in
      ${formatMs(lenient.timeMs.median)} ms
    </p>
  `;
  const best = nearest &&
    html`<p class="doubt">Nearest: ${link(nearest)}, ${
      formatDbShortOf(nearest.worstPsnr, targetDb)
    } dB</p>`;
  return html`
    <td data-target="${targetDb} dB">
      ${verdict} ${best} ${nearMiss} ${doubt("Too close to call", overlapping)}
      ${doubt("Good enough, but not timed", untimed)}
    </td>
  `;
}

function figures(winner: Entry & MeasuredRow): Markup {
  const { timeMs, worstPsnr, timesCopy } = winner;
  const multiple = timesCopy !== undefined && ` · ${timesCopy.toFixed(1)}×\u00a0copy`;
  return html`
    <p><strong>${formatMs(timeMs.median)} ms</strong> · ${formatDb(worstPsnr)} dB${multiple}</p>
  `;
}

function absence(untimedCount: number, unscoredCount: number): string {
  if (untimedCount > 0) return "No timed filter reaches it";
  return unscoredCount > 0 ? "No scored filter reaches it" : "No filter reaches it";
}
