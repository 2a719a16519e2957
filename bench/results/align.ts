/**
 * Lines up the cases of several runs.
 *
 * @module
 */
import { unique } from "../../support/numbers.ts";
import { caseKey, type SettingName, settingsOf, withRequestedBorder } from "./case.ts";
import type { Results } from "./results.ts";
import { rivalsKey, summarise, type SummaryRow } from "./summary.ts";

/** One of the runs to compare. */
export interface NamedRun {
  /** Tells runs on one adapter apart, such as the file's path. */
  name: string;
  results: Results;
}

/** A filter's figures in one run. */
export interface Entry extends SummaryRow {
  /** Its median over that of `copy`, if that was timed on the same machine. */
  timesCopy?: number;
}

/** The rivals at one blur and size. */
export interface Rivals extends Pick<SummaryRow, SettingName<"blur"> | "size"> {
  /** Every filter that any run has here. */
  filters: string[];
  /** Each run's entries by filter, in the order of the runs. */
  columns: Map<string, Entry>[];
}

/** Every setting that any run has, by σ and then in order of appearance. */
export function alignRuns(runs: readonly NamedRun[]): Rivals[] {
  const entries = runs.flatMap((run, column) => entriesOf(run).map((entry) => ({ entry, column })));
  const groups = Map.groupBy(entries, ({ entry }) => rivalsKey(entry));
  return [...groups.values()].map((group) => {
    const { entry: first } = group[0]!;
    const filters = unique(group.map(({ entry }) => entry.filter));
    const columns = runs.map(() => new Map<string, Entry>());
    for (const { entry, column } of group) columns[column]!.set(entry.filter, entry);
    return {
      ...settingsOf(withRequestedBorder(first), "blur"),
      size: first.size,
      filters,
      columns,
    };
  }).sort((a, b) => a.sigma - b.sigma);
}

function entriesOf({ results }: NamedRun): Entry[] {
  const rows = summarise(results);
  const copies = new Map(
    rows.filter((row) => row.filter === "copy").map((row) => [rivalsKey(row), row]),
  );
  const shards = results.timedTogether?.map((keys) => new Set(keys));
  return rows.map((row) => {
    const copy = copies.get(rivalsKey(row));
    if (!row.timeMs || !copy?.timeMs?.median) return row;
    const keys = [timingKey(row), timingKey(copy)];
    const together = shards?.some((shard) => keys.every((key) => shard.has(key))) ?? true;
    return together ? { ...row, timesCopy: row.timeMs.median / copy.timeMs.median } : row;
  });
}

function timingKey({ size = "", ...row }: SummaryRow): string {
  const [width = 0, height = 0] = size.split("x").map(Number);
  return caseKey({ ...row, width, height });
}
