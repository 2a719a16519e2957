/**
 * Which filter is safe on every one of several devices.
 *
 * @module
 */
import { unique } from "../../support/numbers.ts";
import type { Goal } from "./fastest.ts";
import { isMeasured, type MeasuredRow, type SummaryRow } from "./summary.ts";

/** A filter's figures on each device, and the worst of them. */
export interface Across {
  filter: string;
  /** On the device and the image where it is lowest. */
  worstPsnr: number;
  /** On the device where it is slowest. */
  worstMs: number;
  /** The most that it takes on any device, over the time of the fastest that is good enough there. */
  slowdown: number;
  devices: MeasuredRow[];
}

/** The filters that meet a goal on every device, the best first, and those that some device lacks. */
export interface Safe {
  ranking: Across[];
  /** Where no filter meets the goal, the one that comes closest. */
  nearest?: Across;
  notEverywhere: string[];
}

/**
 * `devices` holds each one's rows at one blur. Devices differ many times over in speed, so for a
 * floor on PSNR the best is the filter that is never far behind the fastest.
 */
export function safeAcross(devices: readonly (readonly SummaryRow[])[], goal: Goal): Safe {
  const floor = "minPsnr" in goal ? goal.minPsnr : -Infinity;
  const measured = devices.map((rows) => rows.filter(isMeasured).filter(({ ranked }) => ranked));
  const fastestMs = measured.map((rows) => {
    const goodEnough = rows.filter((row) => row.worstPsnr >= floor);
    return Math.min(...goodEnough.map(({ timeMs }) => timeMs.median));
  });
  const filters = unique(devices.flat().filter(({ ranked }) => ranked).map(({ filter }) => filter));

  const everywhere: Across[] = [];
  const notEverywhere: string[] = [];
  for (const filter of filters) {
    const rows = measured.map((deviceRows) => deviceRows.find((row) => row.filter === filter));
    if (!rows.every((row) => row !== undefined)) {
      notEverywhere.push(filter);
      continue;
    }
    everywhere.push({
      filter,
      worstPsnr: Math.min(...rows.map((row) => row.worstPsnr)),
      worstMs: Math.max(...rows.map(({ timeMs }) => timeMs.median)),
      slowdown: Math.max(...rows.map(({ timeMs }, device) => timeMs.median / fastestMs[device]!)),
      devices: rows,
    });
  }

  const { ranking, nearest } = rankFor(goal, everywhere);
  return ranking.length > 0 ? { ranking, notEverywhere } : { ranking, nearest, notEverywhere };
}

/** The candidates that meet a goal, the best first, and the one that is best in the goal's measure. */
function rankFor(goal: Goal, candidates: Across[]): Pick<Safe, "ranking" | "nearest"> {
  const byQuality = candidates.toSorted((a, b) => b.worstPsnr - a.worstPsnr);
  if ("minPsnr" in goal) {
    const reaching = byQuality.filter(({ worstPsnr }) => worstPsnr >= goal.minPsnr);
    return { ranking: reaching.sort((a, b) => a.slowdown - b.slowdown), nearest: byQuality[0] };
  }
  const byTime = candidates.toSorted((a, b) => a.worstMs - b.worstMs);
  return { ranking: byQuality.filter(({ worstMs }) => worstMs <= goal.maxMs), nearest: byTime[0] };
}
