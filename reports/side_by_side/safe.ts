import { type Across, type Safe, safeAcross } from "../../bench/results/across.ts";
import { alignRuns, type Entry, type NamedRun, type Rivals } from "../../bench/results/align.ts";
import { labelsOf } from "../../bench/results/case.ts";
import type { QualityCase } from "../../bench/results/results.ts";
import { scrollingTable, section, tableRow } from "../page/elements.ts";
import { formatDb, isOneFrame } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";
import { worstChannel } from "../page/scores.ts";

/** The floors on PSNR that the page answers for. */
export const FLOORS_DB: number[] = [40, 50, 60];

/** A filter's lowest PSNR on any device, with its unit. */
function worstOf({ worstPsnr, devices }: Across, quality: QualityCase[]): string {
  const worst = devices.find((row) => row.worstPsnr === worstPsnr)!;
  return `${formatDb(worstPsnr)} dB${worstChannel(worst, quality)}`;
}

function cellOf({ ranking: [best], nearest }: Safe, quality: QualityCase[]): Markup {
  if (best) {
    const isRough = best.devices.some(({ timeMs }) => isOneFrame(timeMs));
    const slowdown = `${isRough ? "≈" : ""}${best.slowdown.toFixed(2)}`;
    const margin = html`<span class="muted">within ${slowdown}× of the fastest</span>`;
    return html`<b>${best.filter}</b>, ${worstOf(best, quality)} ${margin}`;
  }
  const why = nearest
    ? `none; the nearest is ${nearest.filter}, ${worstOf(nearest, quality)}`
    : "no filter was measured on all";
  return html`<span class="muted">${why}</span>`;
}

/**
 * One run's rows at each size that it measured, so that each size counts as a device. A run that
 * measured none counts as one device with no rows.
 */
function rowsAtEachSize(sizes: Rivals[], runIndex: number): Entry[][] {
  const measured = sizes.map(({ columns }) => [...columns[runIndex]!.values()])
    .filter((rows) => rows.length > 0);
  return measured.length > 0 ? measured : [[]];
}

/** For each blur and quality, the filter to ship on all the devices. */
export function safeSection(runs: readonly NamedRun[]): Markup {
  const blurs = Map.groupBy(alignRuns(runs), (rivals) => labelsOf(rivals, "blur").join(", "));
  const quality = runs.flatMap(({ results }) => results.quality);
  const rows = [...blurs].map(([blur, sizes]) => {
    const devices = runs.flatMap((_, runIndex) => rowsAtEachSize(sizes, runIndex));
    return tableRow(
      blur,
      FLOORS_DB.map((minPsnr) => cellOf(safeAcross(devices, { minPsnr }), quality)),
    );
  });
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
