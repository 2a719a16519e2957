/**
 * What `run` prints first: the fastest filter for each quality, where the user's own filters stand,
 * and what has no number.
 *
 * @module
 */
import {
  predictingProfiles,
  type ShownResults,
  withPredictedTimes,
} from "../../bench/results/predicted.ts";
import type { Results } from "../../bench/results/results.ts";
import { sceneRivals } from "../../bench/results/scene_rows.ts";
import {
  imageNames,
  isMeasured,
  rivalsKey,
  summarise,
  type SummaryRow,
} from "../../bench/results/summary.ts";
import { driftWarning } from "../../reports/page/environment.ts";
import { formatDb, named } from "../../reports/page/format.ts";
import {
  formatTimeOrBound,
  profileErrorNote,
  unpredictedNotes,
} from "../../reports/page/predictions.ts";
import { runRounding } from "../../reports/page/rounding.ts";
import {
  bordersDiffer,
  float32Note,
  formatIntermediates,
  worstChannel,
} from "../../reports/page/scores.ts";
import { ownVerdict } from "../../reports/page/standing.ts";
import { fastestTable, favouredWinners, type Rivals, withoutShared } from "./fastest_table.ts";
import { gapLines } from "./gaps.ts";
import { predictionChecks } from "./predicted_check.ts";
import { adapterLine, favouredOnFront, parameterNotes, resultsTable } from "./results_table.ts";
import { sceneAnswer } from "./scene_answer.ts";
import { oneLine, type Row, styled, table } from "./terminal.ts";
import { undeclaredParagraph } from "./unranked.ts";

/** What a run prints, with its last line, stays under this unless every table is asked for. */
const MAX_LINES = 40;
/** The lines that the command prints after the summary. */
const CLOSING_LINES = 2;
const MOST_UNPREDICTED_NOTES = 2;

/** The answer, and the full tables if `all` asks for them or they are short. */
export function runSummary(results: Results, pluginIds: readonly string[], all = false): string {
  const { groups, sharedSettings } = groupRivals(results);
  const predicted = predictingProfiles(results).map((profile) =>
    withPredictedTimes(results, profile)
  );
  const answer = [
    undeclaredParagraph(results.filters),
    uniformAnswer(results, groups, sharedSettings),
    ...predicted.map((shown) => predictedAnswer(shown, all)),
    pluginTable(results, groups, pluginIds),
    ...predicted.map((shown) => pluginTable(shown, groupRivals(shown).groups, pluginIds)),
    ...predictionChecks(results, all),
    ...sceneAnswer(results, pluginIds),
  ];
  const marked = favouredWinners([
    ...[results, ...predicted].flatMap((shown) => groupRivals(shown).groups),
    ...sceneRivals(results),
  ]);
  const machine = [adapterLine(results.environment)];
  if (results.environment.rounding) machine.push(runRounding(results));
  const drift = driftWarning(results);
  if (drift) machine.push(drift);

  const full = paragraphs([
    ...answer,
    float32Line(marked, favouredOnFront(results)),
    resultsTable(results),
    [...machine, `Timer: ${results.environment.timerNote}.`].join("\n"),
  ]);
  if (all || full.split("\n").length + CLOSING_LINES < MAX_LINES) return full;
  return paragraphs([
    ...answer,
    [float32Line(marked), ...parameterNotes(results, pluginIds), ...gapLines(results)]
      .filter(Boolean).join("\n"),
    [...machine, "The report has every figure, and --all prints them here."].join("\n"),
  ]);
}

/** The one note on float32 between passes, for the rows that are marked † and any others. */
function float32Line(marked: SummaryRow[], unmarked: SummaryRow[] = []): string {
  const note = float32Note([...marked, ...unmarked]);
  return oneLine(marked.length > 0 ? `† ${note}` : note);
}

function paragraphs(texts: (string | undefined)[]): string {
  return texts.filter(Boolean).join("\n\n");
}

/** A run's groups of rivals, and the settings that they all share, which their titles leave out. */
function groupRivals(results: Results): { groups: Rivals[]; sharedSettings: string[] } {
  const byKey = Map.groupBy(summarise(results), rivalsKey);
  const { titles, shared } = withoutShared([...byKey.keys()].map((key) => key.split(", ")));
  const groups = [...byKey.values()].map((rows, index) => ({ title: titles[index]!, rows }));
  return { groups, sharedSettings: shared };
}

/** The fastest filter for each group and quality, unless no ranked filter was measured. */
function uniformAnswer(
  results: Results,
  groups: Rivals[],
  sharedSettings: string[],
): string | undefined {
  const allRows = groups.flatMap(({ rows }) => rows);
  if (!allRows.some((row) => row.ranked && isMeasured(row))) return undefined;

  const images = imageNames(results);
  const scope = images.length > 1 ? `its worst of ${images.length} images` : images[0];
  const settings = sharedSettings.join(", ");
  const heading = `The fastest filter that reaches each PSNR on ${scope} (${settings})`;
  return fastestTable(heading, groups.filter(({ rows }) => rows.some(({ unranked }) => !unranked)));
}

/** The same answer by a profile's predictions, with its error and what it cannot predict. */
function predictedAnswer(results: ShownResults, all: boolean): string {
  const profile = results.predictedFor!;
  const { groups, sharedSettings } = groupRivals(results);
  const heading = `Predicted for ${profile.name}, not measured (${sharedSettings.join(", ")})`;
  const rows = groups.flatMap(({ rows }) => rows);
  const contested = groups.filter(({ rows }) => rows.some(({ unranked }) => !unranked));
  const hasAnswer = rows.some((row) => row.ranked && isMeasured(row));
  const notes = unpredictedNotes(rows, all ? undefined : named);
  const shownNotes = all ? notes : notes.slice(0, MOST_UNPREDICTED_NOTES);
  if (shownNotes.length < notes.length) {
    shownNotes.push("--all lists the others with no prediction.");
  }
  return [
    hasAnswer ? fastestTable(heading, contested) : styled("bold", oneLine(heading)),
    ...[profileErrorNote(profile), ...shownNotes].map(oneLine),
  ].join("\n");
}

/** Where the user's own filters stand, if the run has any. */
function pluginTable(
  { quality, predictedFor }: ShownResults,
  groups: Rivals[],
  pluginIds: readonly string[],
): string | undefined {
  const withInterior = groups.some(({ rows }) => bordersDiffer(rows));
  const lines: Row[] = [];
  for (const { title, rows } of groups) {
    for (const row of rows.filter(({ filter }) => pluginIds.includes(filter))) {
      const time = formatTimeOrBound(row) ?? "-";
      const scores = [dbCell(row.worstPsnr) + worstChannel(row, quality)];
      if (withInterior) scores.push(dbCell(row.worstInteriorPsnr));
      lines.push({
        cells: [
          row.filter,
          title,
          time,
          ...scores,
          formatIntermediates(row),
          ownVerdict(row, rows),
        ],
      });
    }
  }
  if (lines.length === 0) return undefined;
  const scoreHeadings = withInterior ? ["worst dB", "interior"] : ["worst dB"];
  const header = ["filter", "", "ms", ...scoreHeadings, "between passes", ""];
  const alignment = `llr${"r".repeat(scoreHeadings.length)}ll`;
  const title = predictedFor ? `Your filters, predicted for ${predictedFor.name}` : "Your filters";
  return `${styled("bold", oneLine(title))}\n${table(header, alignment, lines)}`;
}

function dbCell(psnr?: number): string {
  return psnr === undefined ? "-" : formatDb(psnr);
}
