/**
 * What the history page's script loads and draws.
 *
 * @module
 */
import type { Trend } from "../../bench/history/trends.ts";

/** How many runs the charts show at first. */
export const LATEST_RUNS = 100;

/** The addresses of the page's data files. */
export interface HistoryData {
  /** Holds a {@linkcode ChartRun} for each run. */
  runs: string;
  /** Each filter's file holds its {@linkcode ChartTrend}s. */
  filters: [filter: string, url: string][];
}

/** A run, as a chart's axis and tooltip show it. */
export interface ChartRun {
  commit: string;
  /** Lines of its tooltip. */
  notes: string[];
  report: string;
}

/** A trend whose values are each given once, with how many runs in a row have them. */
export interface ChartTrend extends Pick<Trend, "image" | "setting" | "measure" | "changePoints"> {
  stretches: [value: number | null, runCount: number][];
}

/** A trend as it is stored for the page. */
export function chartTrendOf({ image, setting, measure, changePoints, values }: Trend): ChartTrend {
  const stretches: ChartTrend["stretches"] = [];
  for (const value of values) {
    const last = stretches.at(-1);
    if (last?.[0] === value) last[1]++;
    else stretches.push([value, 1]);
  }
  return { image, setting, measure, changePoints, stretches };
}

/** A stored trend's value at each run. */
export function valuesOf({ stretches }: ChartTrend): (number | null)[] {
  return stretches.flatMap(([value, runCount]) => new Array(runCount).fill(value));
}
