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
import { formatDb, formatTime, isOneFrame, ONE_FRAME_NOTE } from "../../reports/page/format.ts";
import { runRounding } from "../../reports/page/rounding.ts";
import {
  bordersDiffer,
  float32Note,
  formatIntermediates,
  hasFloat32Advantage,
  worstChannel,
} from "../../reports/page/scores.ts";
import { DEFAULTS } from "../../support/defaults.ts";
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
  const answer = [
    fastestTable(results, groups, sharedSettings),
    pluginTable(results, groups, pluginIds),
  ];
  const machine = [adapterLine(results.environment)];
  if (results.environment.rounding) machine.push(runRounding(results));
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
  const lines = groups.map(({ title, rows }, index) => ({
    cells: [title, ...answers[index]!.map((fastest) => fastestCell(fastest, rows))],
  }));

  const legend: string[] = [];
  if (answers.flat().some(isClose)) legend.push("~ another may be as fast.");
  if (answers.flat().some(hasUnmeasuredRivals)) {
    legend.push("? a filter with no number here is not ruled out.");
  }
  if (answers.flat().some(({ winner }) => isOneFrame(winner?.timeMs))) legend.push(ONE_FRAME_NOTE);
  const favoured = groups.flatMap(({ rows }, index) =>
    answers[index]!.flatMap(({ winner }) =>
      winner && hasFloat32Advantage(winner, rows) ? winner : []
    )
  );
  return [
    styled("bold", oneLine(heading)),
    table(header, "llll", lines),
    legend.join(" "),
    favoured.length > 0 && oneLine(`† ${float32Note(favoured)}`),
  ].filter(Boolean).join("\n");
}

function fastestCell(fastest: Fastest, rivals: SummaryRow[]): string {
  const { winner } = fastest;
  const words = [winner ? `${winner.filter} ${formatTime(winner.timeMs)} ms` : "none"];
  if (winner && hasFloat32Advantage(winner, rivals)) words.push("†");
  if (isClose(fastest)) words.push("~");
  if (hasUnmeasuredRivals(fastest)) words.push("?");
  return words.join(" ");
}

/** Where the user's own filters stand, if the run has any. */
function pluginTable(
  { quality }: Results,
  groups: Rivals[],
  pluginIds: readonly string[],
): string | undefined {
  const withInterior = groups.some(({ rows }) => bordersDiffer(rows));
  const lines: Row[] = [];
  for (const { title, rows } of groups) {
    for (const row of rows.filter(({ filter }) => pluginIds.includes(filter))) {
      const time = row.timeMs ? formatTime(row.timeMs) : "-";
      const scores = [dbCell(row.worstPsnr) + worstChannel(row, quality)];
      if (withInterior) scores.push(dbCell(row.worstInteriorPsnr));
      lines.push({
        cells: [row.filter, title, time, ...scores, formatIntermediates(row), standing(row, rows)],
      });
    }
  }
  if (lines.length === 0) return undefined;
  const scoreHeadings = withInterior ? ["worst dB", "interior"] : ["worst dB"];
  const header = ["filter", "", "ms", ...scoreHeadings, "between passes", ""];
  const alignment = `llr${"r".repeat(scoreHeadings.length)}ll`;
  return `${styled("bold", "Your filters")}\n${table(header, alignment, lines)}`;
}

function dbCell(psnr?: number): string {
  return psnr === undefined ? "-" : formatDb(psnr);
}

/** A row against the fastest rival that is at least as good. */
function standing(row: SummaryRow, rows: SummaryRow[]): string {
  if (row.worstPsnr === undefined) return `${row.status}: ${row.reason}`;
  const { winner } = fastestReaching(rows.filter((other) => other !== row), row.worstPsnr);
  if (!winner) return "nothing else reaches its PSNR";
  const gain = `${formatDb(winner.worstPsnr - row.worstPsnr)} dB better`;
  if (!row.timeMs) return `${winner.filter} is ${gain}, in ${formatTime(winner.timeMs)} ms`;
  if (isOneFrame(row.timeMs) || isOneFrame(winner.timeMs)) {
    return `${winner.filter} is ${gain}, in ${
      formatTime(winner.timeMs)
    } ms; one frame cannot rank them`;
  }
  if (row.timeMs.high < winner.timeMs.low) return "on the front: nothing as good is as fast";
  if (row.timeMs.low <= winner.timeMs.high) return `${winner.filter} is about as fast, and ${gain}`;
  const speedUp = row.timeMs.median / winner.timeMs.median;
  return `${winner.filter} is ${speedUp.toFixed(1)}× as fast, and ${gain}`;
}
