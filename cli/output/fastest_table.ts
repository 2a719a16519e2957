/**
 * The table of the fastest filter that reaches each quality.
 *
 * @module
 */
import { type Fastest, fastestReaching } from "../../bench/results/fastest.ts";
import type { SceneRow } from "../../bench/results/scene_rows.ts";
import { formatTime, isOneFrame, named, ONE_FRAME_NOTE } from "../../reports/page/format.ts";
import { hasVisibleSteps, STEPS_NOTE } from "../../reports/page/scenes.ts";
import { hasFloat32Advantage } from "../../reports/page/scores.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { unique } from "../../support/numbers.ts";
import { oneLine, styled, table } from "./terminal.ts";

/** The rows that were measured under the same settings, and so can be compared. */
export interface Rivals {
  /** The settings that tell this group from the others. */
  title: string;
  rows: SceneRow[];
}

/** A line for each group and a column for each quality, over a legend of its marks but †. */
export function fastestTable(heading: string, groups: Rivals[]): string {
  const header = ["", ...DEFAULTS.qualitiesDb.map((db) => `${db} dB`)];
  const answers = groups.map(({ rows }) =>
    DEFAULTS.qualitiesDb.map((db) => fastestReaching(rows, db))
  );
  const lines = groups.map(({ title, rows }, index) => ({
    cells: [title, ...answers[index]!.map((fastest) => fastestCell(fastest, rows))],
  }));

  const legend: string[] = [];
  if (answers.flat().some(isClose)) legend.push(closeLegend(answers.flat()));
  if (answers.flat().some(hasUnmeasuredRivals)) {
    legend.push("? a filter with no number here is not ruled out.");
  }
  if (answers.flat().some(({ winner }) => isOneFrame(winner?.timeMs))) legend.push(ONE_FRAME_NOTE);
  if (answers.flat().some(({ winner }) => hasVisibleSteps(winner))) legend.push(STEPS_NOTE);
  return [
    styled("bold", oneLine(heading)),
    table(header, "llll", lines),
    legend.join(" "),
  ].filter(Boolean).join("\n");
}

/** The winners that a table of these groups marks with †, for the one note that explains the mark. */
export function favouredWinners(groups: Pick<Rivals, "rows">[]): SceneRow[] {
  return groups.flatMap(({ rows }) =>
    DEFAULTS.qualitiesDb.flatMap((db) => {
      const { winner } = fastestReaching(rows, db);
      return winner && hasFloat32Advantage(winner, rows) ? winner : [];
    })
  );
}

/** A title for each list of settings, less those that all share. The first of each always stays. */
export function withoutShared(settings: string[][]): { titles: string[]; shared: string[] } {
  const shared = (settings[0] ?? []).slice(1)
    .filter((setting) => settings.every((others) => others.includes(setting)));
  const titles = settings.map((own) => own.filter((each) => !shared.includes(each)).join(", "));
  return { titles, shared };
}

/** What `~` means. Among predictions, it names the rivals. */
function closeLegend(answers: Fastest[]): string {
  const rivals = answers.flatMap(({ overlapping }) => overlapping);
  if (!rivals[0]!.timeMs.predictedFor) return "~ another may be as fast.";
  return oneLine(`~ too close to call with ${named(unique(rivals.map(({ filter }) => filter)))}.`);
}

function isClose({ overlapping }: Fastest): boolean {
  return overlapping.length > 0;
}

function hasUnmeasuredRivals({ untimed, unscored }: Fastest): boolean {
  return untimed.length > 0 || unscored.length > 0;
}

function fastestCell(fastest: Fastest<SceneRow>, rivals: SceneRow[]): string {
  const { winner } = fastest;
  const noWinner = fastest.untimed.some(({ noTimeReason }) => noTimeReason) ? "unknown" : "none";
  const words = [winner ? `${winner.filter} ${formatTime(winner.timeMs)} ms` : noWinner];
  if (hasVisibleSteps(winner)) words.push("!");
  if (winner && hasFloat32Advantage(winner, rivals)) words.push("†");
  if (isClose(fastest)) words.push("~");
  if (hasUnmeasuredRivals(fastest)) words.push("?");
  return words.join(" ");
}
