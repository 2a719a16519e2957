/**
 * What `run` prints first: the fastest filter for each quality, where the user's own filters stand,
 * and what has no number.
 *
 * @module
 */
import { type Fastest, fastestReaching } from "../../bench/results/fastest.ts";
import type { Results } from "../../bench/results/results.ts";
import {
  imageNames,
  isMeasured,
  rivalsKey,
  summarise,
  type SummaryRow,
} from "../../bench/results/summary.ts";
import { driftWarning } from "../../reports/page/environment.ts";
import { formatDb } from "../../reports/page/format.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { formatMs } from "../../support/numbers.ts";
import { gapLines } from "./gaps.ts";
import { adapterLine, parameterNotes, resultsTable } from "./results_table.ts";
import { oneLine, type Row, styled, table } from "./terminal.ts";

/** What a run prints, with its last line, stays under this unless every table is asked for. */
const MAX_LINES = 40;
/** The lines that the command prints after the summary. */
const CLOSING_LINES = 2;

/** The rows that were measured under the same settings, and so can be compared. */
interface Rivals {
  /** The settings that tell this group from the others. */
  title: string;
  rows: SummaryRow[];
}

/** The answer, and the full tables if `all` asks for them or they are short. */
export function runSummary(results: Results, pluginIds: readonly string[], all = false): string {
  const { groups, sharedSettings } = groupRivals(results);
  const answer = [fastestTable(results, groups, sharedSettings), pluginTable(groups, pluginIds)];
  const machine = [adapterLine(results.environment)];
  const drift = driftWarning(results);
  if (drift) machine.push(drift);

  const full = paragraphs([
    ...answer,
    resultsTable(results),
    [...machine, `Timer: ${results.environment.timerNote}.`].join("\n"),
  ]);
  if (all || full.split("\n").length + CLOSING_LINES < MAX_LINES) return full;
  return paragraphs([
    ...answer,
    [...parameterNotes(results, pluginIds), ...gapLines(results)].join("\n"),
    [...machine, "The report has every figure, and --all prints them here."].join("\n"),
  ]);
}

function paragraphs(texts: (string | undefined)[]): string {
  return texts.filter(Boolean).join("\n\n");
}

/** A run's groups of rivals, and the settings that they all share, which their titles leave out. */
function groupRivals(results: Results): { groups: Rivals[]; sharedSettings: string[] } {
  const keyed = [...Map.groupBy(summarise(results), rivalsKey)]
    .map(([key, rows]) => ({ settings: key.split(", "), rows }));
  // The first setting is σ, which stays in every title.
  const candidates = keyed[0]?.settings.slice(1) ?? [];
  const sharedSettings = candidates
    .filter((setting) => keyed.every(({ settings }) => settings.includes(setting)));
  const groups = keyed.map(({ settings, rows }) => ({
    title: settings.filter((setting) => !sharedSettings.includes(setting)).join(", "),
    rows,
  }));
  return { groups, sharedSettings };
}

function isClose({ overlapping }: Fastest): boolean {
  return overlapping.length > 0;
}

function hasUnmeasuredRivals({ untimed, unscored }: Fastest): boolean {
  return untimed.length > 0 || unscored.length > 0;
}

/** The fastest filter for each group and quality, unless no ranked filter was measured. */
function fastestTable(
  results: Results,
  groups: Rivals[],
  sharedSettings: string[],
): string | undefined {
  const allRows = groups.flatMap(({ rows }) => rows);
  if (!allRows.some((row) => row.ranked && isMeasured(row))) return undefined;

  const images = imageNames(results);
  const scope = images.length > 1 ? `its worst of ${images.length} images` : images[0];
  const heading = `The fastest filter that reaches each PSNR on ${scope} (${
    sharedSettings.join(", ")
  })`;
  const header = ["", ...DEFAULTS.qualitiesDb.map((db) => `${db} dB`)];
  const answers = groups.map(({ rows }) =>
    DEFAULTS.qualitiesDb.map((db) => fastestReaching(rows, db))
  );
  const lines = groups.map(({ title }, index) => ({
    cells: [title, ...answers[index]!.map(fastestCell)],
  }));

  const legend: string[] = [];
  if (answers.flat().some(isClose)) legend.push("~ another may be as fast.");
  if (answers.flat().some(hasUnmeasuredRivals)) {
    legend.push("? a filter with no number here is not ruled out.");
  }
  return [styled("bold", oneLine(heading)), table(header, "llll", lines), legend.join(" ")].join(
    "\n",
  ).trimEnd();
}

function fastestCell(fastest: Fastest): string {
  const { winner } = fastest;
  const words = [winner ? `${winner.filter} ${formatMs(winner.timeMs.median)} ms` : "none"];
  if (isClose(fastest)) words.push("~");
  if (hasUnmeasuredRivals(fastest)) words.push("?");
  return words.join(" ");
}

/** Where the user's own filters stand, if the run has any. */
function pluginTable(groups: Rivals[], pluginIds: readonly string[]): string | undefined {
  const lines: Row[] = [];
  for (const { title, rows } of groups) {
    for (const row of rows.filter(({ filter }) => pluginIds.includes(filter))) {
      const time = row.timeMs ? formatMs(row.timeMs.median) : "-";
      const quality = row.worstPsnr === undefined ? "-" : formatDb(row.worstPsnr);
      lines.push({ cells: [row.filter, title, time, quality, standing(row, rows)] });
    }
  }
  if (lines.length === 0) return undefined;
  const header = ["filter", "", "ms", "worst dB", ""];
  return `${styled("bold", "Your filters")}\n${table(header, "llrrl", lines)}`;
}

/** A row against the fastest rival that is at least as good. */
function standing(row: SummaryRow, rows: SummaryRow[]): string {
  if (row.worstPsnr === undefined) return `${row.status}: ${row.reason}`;
  const { winner } = fastestReaching(rows.filter((other) => other !== row), row.worstPsnr);
  if (!winner) return "nothing else reaches its PSNR";
  const gain = `${formatDb(winner.worstPsnr - row.worstPsnr)} dB better`;
  if (!row.timeMs) return `${winner.filter} is ${gain}, in ${formatMs(winner.timeMs.median)} ms`;
  if (row.timeMs.high < winner.timeMs.low) return "on the front: nothing as good is as fast";
  if (row.timeMs.low <= winner.timeMs.high) return `${winner.filter} is about as fast, and ${gain}`;
  const speedUp = row.timeMs.median / winner.timeMs.median;
  return `${winner.filter} is ${speedUp.toFixed(1)}× as fast, and ${gain}`;
}
