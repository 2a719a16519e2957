/**
 * Lines up the cases of several runs.
 *
 * @module
 */
import { caseKey } from "../bench/case_key.ts";
import type { Results } from "../bench/results.ts";
import { summarise, type SummaryRow } from "../bench/summary.ts";

/** One of the runs to compare. */
export interface Run {
  /** Tells runs on one adapter apart, such as the file's path. */
  name: string;
  results: Results;
}

/** A filter's figures in one run. */
export interface Entry extends SummaryRow {
  /** Its median over that of `copy`, if that was timed on the same machine. */
  timesCopy?: number;
}

/** One σ, size, format and shape. */
export interface Setting extends Pick<SummaryRow, "sigma" | "size" | "format" | "shape"> {
  /** Every filter that any run has here. */
  filters: string[];
  /** Each run's entries by filter, in the order of the runs. */
  columns: Map<string, Entry>[];
}

/** Every setting that any run has, by σ and then in order of appearance. */
export function alignRuns(runs: readonly Run[]): Setting[] {
  const entries = runs.flatMap((run, column) => entriesOf(run).map((entry) => ({ entry, column })));
  const groups = Map.groupBy(entries, ({ entry }) => settingKey(entry));
  return [...groups.values()].map((group) => {
    const { sigma, size, format, shape } = group[0]!.entry;
    const filters = [...new Set(group.map(({ entry }) => entry.filter))];
    const columns = runs.map(() => new Map<string, Entry>());
    for (const { entry, column } of group) columns[column]!.set(entry.filter, entry);
    return { sigma, size, format, shape, filters, columns };
  }).sort((a, b) => a.sigma - b.sigma);
}

function entriesOf({ results }: Run): Entry[] {
  const rows = summarise(results);
  const copies = new Map(
    rows.filter((row) => row.filter === "copy").map((row) => [settingKey(row), row]),
  );
  const shards = results.timedTogether?.map((keys) => new Set(keys));
  return rows.map((row) => {
    const copy = copies.get(settingKey(row));
    if (!row.timeMs || !copy?.timeMs?.median) return row;
    const keys = [timingKey(row), timingKey(copy)];
    const together = shards?.some((shard) => keys.every((key) => shard.has(key))) ?? true;
    return together ? { ...row, timesCopy: row.timeMs.median / copy.timeMs.median } : row;
  });
}

function settingKey({ sigma, size, format, shape }: SummaryRow): string {
  return JSON.stringify([sigma, size, format, shape]);
}

function timingKey({ filter, sigma, size = "", format, shape }: SummaryRow): string {
  const [width = 0, height = 0] = size.split("x").map(Number);
  return caseKey({ filter, width, height, sigma, format, shape });
}
