/**
 * What `run` prints of the scenes: the fastest filter for each quality, and the user's own beside it.
 *
 * @module
 */
import type { Results } from "../../bench/results/results.ts";
import { sceneRivals } from "../../bench/results/scene_rows.ts";
import { isMeasured } from "../../bench/results/summary.ts";
import { formatDb, formatTime } from "../../reports/page/format.ts";
import {
  borrowedTimesNote,
  hasVisibleSteps,
  referenceVerb,
  sceneSettings,
  STEPS_NOTE,
  stepsCell,
} from "../../reports/page/scenes.ts";
import { worstChannel } from "../../reports/page/scores.ts";
import { standing } from "../../reports/page/standing.ts";
import { fastestTable, type Rivals, withoutShared } from "./fastest_table.ts";
import { oneLine, styled, table } from "./terminal.ts";

/** The paragraphs that answer for a run's scenes. One that has nothing to say is undefined. */
export function sceneAnswer(
  results: Results,
  pluginIds: readonly string[],
): (string | undefined)[] {
  const scenes = sceneRivals(results);
  const { titles, shared } = withoutShared(
    scenes.map((
      rivals,
    ) => [`${rivals.scene} (${referenceVerb(rivals)})`, ...sceneSettings(rivals)]),
  );
  const groups = scenes.map(({ rows }, index) => ({ title: titles[index]!, rows }));
  const contested = groups.filter(({ rows }) => rows.some((row) => row.ranked && isMeasured(row)));
  const heading = `The fastest on each scene, whose reference spreads or gathers (${
    shared.join(", ")
  })`;
  const fastest = contested.length === 0
    ? undefined
    : `${fastestTable(heading, contested)}\n${oneLine(borrowedTimesNote(scenes))}`.trimEnd();
  return [fastest, pluginTable(groups, pluginIds)];
}

function pluginTable(groups: Rivals[], pluginIds: readonly string[]): string | undefined {
  const own = groups.flatMap(({ title, rows }) =>
    rows.filter(({ filter }) => pluginIds.includes(filter)).map((row) => ({ title, row, rows }))
  );
  if (own.length === 0) return undefined;
  const lines = own.map(({ title, row, rows }) => ({
    cells: [
      row.filter,
      title,
      row.timeMs ? formatTime(row.timeMs) : "-",
      row.worstPsnr === undefined ? "-" : formatDb(row.worstPsnr) + worstChannel(row),
      stepsCell(row),
      standing(row, rows),
    ],
  }));
  return [
    styled("bold", "Your filters on the scenes"),
    table(["filter", "", "ms", "dB", "steps", ""], "llrrrl", lines),
    own.some(({ row }) => hasVisibleSteps(row)) && STEPS_NOTE,
  ].filter(Boolean).join("\n");
}
