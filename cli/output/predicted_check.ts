import { checkedPredictions } from "../../bench/results/predicted.ts";
import type { Results } from "../../bench/results/results.ts";
import { isOneFrame, ONE_FRAME_NOTE } from "../../reports/page/format.ts";
import { CHECKED_HEADINGS, checkedCells, checkedSummary } from "../../reports/page/predictions.ts";
import { oneLine, styled, table } from "./terminal.ts";

const MOST_ROWS = 8;

/** Predicted against measured, for each profile of the run's own adapter. The worst come first. */
export function predictionChecks(results: Results, all: boolean): string[] {
  return (results.profiles ?? []).flatMap((profile) => {
    const checked = checkedPredictions(results, profile)
      .sort((a, b) => Math.abs(b.error) - Math.abs(a.error));
    if (checked.length === 0) return [];
    const shown = all ? checked : checked.slice(0, MOST_ROWS);
    const part = shown.length < checked.length ? `: the worst ${shown.length}` : "";
    const header = CHECKED_HEADINGS.map((heading) => heading.toLowerCase());
    const lines = [
      styled("bold", oneLine(`Predicted by ${profile.name}, against measured${part}`)),
      table(header, "llrrr", shown.map((entry) => ({ cells: checkedCells(entry) }))),
      checkedSummary(checked),
    ];
    if (shown.some(({ timed }) => isOneFrame(timed.timeMs))) lines.push(ONE_FRAME_NOTE);
    return lines.join("\n");
  });
}
