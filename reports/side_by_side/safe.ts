import { type Safe, safeAcross } from "../../bench/results/across.ts";
import { alignRuns, type NamedRun } from "../../bench/results/align.ts";
import { labelsOf } from "../../bench/results/case.ts";
import { scrollingTable, section, tableRow } from "../page/elements.ts";
import { formatDb } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";

/** The floors on PSNR that the page answers for. */
export const FLOORS_DB: number[] = [40, 50, 60];

function cellOf({ ranking: [best], nearest }: Safe): Markup {
  if (best) {
    return html`<b>${best.filter}</b>, ${formatDb(best.worstPsnr)} dB <span class="muted">within ${
      best.slowdown.toFixed(2)
    }× of the fastest</span>`;
  }
  const why = nearest
    ? `none; the nearest is ${nearest.filter}, ${formatDb(nearest.worstPsnr)} dB`
    : "no filter was measured on all";
  return html`<span class="muted">${why}</span>`;
}

/** For each blur and quality, the filter to ship on all the devices. */
export function safeSection(runs: readonly NamedRun[]): Markup {
  const blurs = Map.groupBy(alignRuns(runs), (rivals) => labelsOf(rivals, "blur").join(", "));
  const rows = [...blurs].map(([blur, sizes]) => {
    // A device that was timed at several sizes counts once for each.
    const devices = runs.flatMap((_, n) => {
      const timed = sizes.map(({ columns }) => [...columns[n]!.values()]).filter(({ length }) =>
        length > 0
      );
      return timed.length > 0 ? timed : [[]];
    });
    return tableRow(blur, FLOORS_DB.map((minPsnr) => cellOf(safeAcross(devices, { minPsnr }))));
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
