import { type Across, type Safe, safeAcross } from "../../bench/results/across.ts";
import type { NamedRun } from "../../bench/results/align.ts";
import type { QualityCase } from "../../bench/results/results.ts";
import { isMeasured } from "../../bench/results/summary.ts";
import { scrollingTable, section, tableRow } from "../page/elements.ts";
import { formatDb, isOneFrame, listed } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";
import { worstChannel } from "../page/scores.ts";
import type { BlurAcrossRuns } from "./blurs.ts";
import { runName } from "./cautions.ts";

/** The floors on PSNR that the page answers for. */
export const FLOORS_DB: number[] = [40, 50, 60];

/** A filter's lowest PSNR on any device, with its unit. */
function worstOf({ worstPsnr, devices }: Across, quality: QualityCase[]): string {
  const worst = devices.find((row) => row.worstPsnr === worstPsnr)!;
  return `${formatDb(worstPsnr)} dB${worstChannel(worst, quality)}`;
}

function cellOf({ ranking: [best], nearest, notEverywhere }: Safe, quality: QualityCase[]): Markup {
  if (best) {
    const isRough = best.devices.some(({ timeMs }) => isOneFrame(timeMs));
    const slowdown = `${isRough ? "≈" : ""}${best.slowdown.toFixed(2)}`;
    const margin = html`<span class="muted">within ${slowdown}× of the fastest</span>`;
    return html`<b>${best.filter}</b>, ${worstOf(best, quality)} ${margin}`;
  }
  const none = notEverywhere.length > 0 ? "none of those measured on all" : "none";
  const why = nearest
    ? `${none}; the nearest is ${nearest.filter}, ${worstOf(nearest, quality)}`
    : "no filter was measured on all";
  return html`<span class="muted">${why}</span>`;
}

/** A blur's row. Each size of a run counts as a device. */
function blurRow({ name, devices }: BlurAcrossRuns, quality: QualityCase[]): Markup {
  const lacking = devices.filter(({ rows }) => !rows.some(isMeasured));
  if (lacking.length > 0) {
    const names = listed(lacking.map(({ run }) => runName(run)));
    return html`
      <tr>
        <th scope="row">${name}</th>
        <td class="muted" colspan="${FLOORS_DB.length}">
          not known: no filter has both a time and a PSNR here in ${names}
        </td>
      </tr>
    `;
  }
  const rowsOfEach = devices.map(({ rows }) => rows);
  return tableRow(
    name,
    FLOORS_DB.map((minPsnr) => cellOf(safeAcross(rowsOfEach, { minPsnr }), quality)),
  );
}

/** For each blur and quality, the filter to ship on all the devices. */
export function safeSection(runs: readonly NamedRun[], blurs: BlurAcrossRuns[]): Markup {
  const quality = runs.flatMap(({ results }) => results.quality);
  const rows = blurs.map((blur) => blurRow(blur, quality));
  const lead = html`
    <p>
      Each filter here reaches the PSNR on every image on every device. Of those, it is the one that
      falls least behind each device's own fastest.
    </p>
  `;
  const header = ["Blur", ...FLOORS_DB.map((db) => `${db} dB`)];
  return section(
    "safe",
    "Safe on all these devices",
    lead,
    scrollingTable("Safe filters", header, rows),
  );
}
