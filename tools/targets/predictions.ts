/**
 * How well the model predicts published times on real GPUs. Nothing is timed.
 *
 * @module
 */
import { formatMs } from "../../support/numbers.ts";
import { DATA_SHEETS } from "../profiles/data_sheets.ts";
import { errorOf, type HeldOut, leaveOneFilterOut, missOf } from "../profiles/fit.ts";
import { publishedTimes } from "../profiles/published_work.ts";
import { show, showTable } from "./measure.ts";

const MEDIAN_TARGET_PERCENT = 15;
const WORST_TARGET_PERCENT = 40;
/** Two filters are in a clear order if one takes over this many times as long. */
const CLEAR_RATIO = 1.25;

/** For each two filters in a clear order at one setting: whether they are predicted in it. */
function ordersKept(heldOut: HeldOut[]): boolean[] {
  return heldOut.flatMap((fast) =>
    heldOut
      .filter((slow) => slow.setting === fast.setting && slow.timeMs > CLEAR_RATIO * fast.timeMs)
      .map((slow) => slow.predictedMs > fast.predictedMs)
  );
}

function percent(share: number): string {
  return `${(100 * share).toFixed(0)}%`;
}

function rowsOf(name: string, heldOut: HeldOut[]): string[][] {
  return [...Map.groupBy(heldOut, ({ filter }) => filter)].map(([filter, own]) => {
    const { median, worst } = errorOf(own);
    const furthest = own.find((prediction) => Math.abs(missOf(prediction)) === worst)!;
    const times = `${formatMs(furthest.predictedMs)} ms for ${furthest.timeMs}`;
    return [name, filter, percent(median), percent(worst), `${furthest.setting}: ${times}`];
  });
}

/** Each published filter, by a fit to the others on the same GPU. */
export function predictions(): void {
  const rows: string[][] = [];
  for (const [name, sheet] of Object.entries(DATA_SHEETS)) {
    const heldOut = leaveOneFilterOut(sheet, publishedTimes(name));
    const { median, worst } = errorOf(heldOut);
    const orders = ordersKept(heldOut);
    const right = orders.filter(Boolean).length;
    show(`${name}: median error, %`, 100 * median, { most: MEDIAN_TARGET_PERCENT });
    show(`${name}: worst error, %`, 100 * worst, { most: WORST_TARGET_PERCENT });
    show(
      `${name}: right order in ${right} of ${orders.length} pairs, %`,
      100 * right / orders.length,
    );
    rows.push(...rowsOf(name, heldOut));
  }
  showTable(["GPU", "Filter", "Median", "Worst", "Worst case, predicted for published"], rows);
}
