/**
 * What `recommend` and `inspect` print for a scene.
 *
 * @module
 */
import type { Goal } from "../../bench/results/fastest.ts";
import type { Results } from "../../bench/results/results.ts";
import type { SceneRivals, SceneRow } from "../../bench/results/scene_rows.ts";
import { isMeasured } from "../../bench/results/summary.ts";
import { UNRANKED } from "../../bench/results/unranked.ts";
import type { Recommendation } from "../../bench/run/recommend.ts";
import { formatDb, formatInterval, formatTime, named } from "../../reports/page/format.ts";
import {
  hasVisibleSteps,
  referenceVerb,
  sceneSettings,
  STEPS_NOTE,
  stepsCell,
  stepsOf,
} from "../../reports/page/scenes.ts";
import {
  float32Note,
  formatIntermediates,
  hasFloat32Advantage,
  worstChannel,
} from "../../reports/page/scores.ts";
import { type Choice, doubts, howToExport, notesOn } from "./recommendation.ts";
import { oneLine, type Row, styled, table } from "./terminal.ts";
import { undeclaredParagraph, unrankedParagraph } from "./unranked.ts";

/** The filter to ship on a scene, over a table of every filter that was ranked there. */
export function sceneAdvice(
  goal: Goal,
  recommendation: Recommendation,
  rivals: SceneRivals,
  [first, second]: Choice[],
): string {
  const { ranking, results } = recommendation;
  const warnings = undeclaredParagraph(results.filters);
  const closing = [
    unrankedParagraph(recommendation.unranked),
    [...stepsGaps(results), ...notesOn(recommendation, [])].map(oneLine).join("\n"),
  ];
  if (!first) {
    const verdict = oneLine(`No filter could be ranked on ${rivals.scene}.`);
    return [warnings, verdict, ...closing].filter(Boolean).join("\n\n");
  }

  const isInRanking = (row: SceneRow): boolean =>
    ranking.some(({ filter }) => filter === row.filter);
  const misses = rivals.rows.filter(isMeasured).filter((row) => row.ranked && !isInRanking(row))
    .sort((a, b) =>
      "minPsnr" in goal ? b.worstPsnr - a.worstPsnr : a.timeMs.median - b.timeMs.median
    );
  const lines = [
    ...ranking.map((row, index) => rankedLine(`${index + 1}`, row)),
    ...misses.map((row) => rankedLine("-", row)),
  ];
  const header = ["", "filter", "ms", "95% interval", "dB", "steps", "reads/px", "between passes"];
  const legend = [
    misses.length > 0 && "- misses the goal.",
    [...ranking, ...misses].some(hasVisibleSteps) && STEPS_NOTE,
  ];
  return [
    warnings,
    `${styled("bold", oneLine(headline(goal, recommendation, rivals)))}\n${conditions(rivals)}`,
    `${table(header, "rlrrrrrl", lines)}\n${legend.filter(Boolean).join(" ")}`.trimEnd(),
    stepsAdvice(ranking),
    ...doubts(goal, first, second),
    hasFloat32Advantage(first, rivals.rows) && oneLine(float32Note([first])),
    first.exportCommand && howToExport(first),
    ...closing,
  ].filter(Boolean).join("\n\n");
}

function headline(goal: Goal, { nearest, picks }: Recommendation, { scene }: SceneRivals): string {
  const aim = "minPsnr" in goal ? `reaches ${goal.minPsnr} dB` : `takes at most ${goal.maxMs} ms`;
  if (nearest) return `No filter ${aim} on ${scene}. The nearest is ${nearest.filter}.`;
  const superlative = "minPsnr" in goal ? "fastest" : "best";
  return `Use ${picks[0]!.filter}: the ${superlative} filter that ${aim} on ${scene}.`;
}

function conditions(rivals: SceneRivals): string {
  return oneLine(`${sceneSettings(rivals).join(", ")}. The reference ${referenceVerb(rivals)}.`);
}

function rankedLine(place: string, row: SceneRow): Row {
  return {
    cells: [
      place,
      row.filter,
      formatTime(row.timeMs!),
      formatInterval(row.timeMs!),
      formatDb(row.worstPsnr!) + worstChannel(row),
      stepsCell(row),
      row.work?.samplesPerPixel.toFixed(1) ?? "unknown",
      formatIntermediates(row),
    ],
  };
}

/** Where the winner's steps show, says so, and names the best filter whose steps do not. */
function stepsAdvice(ranking: SceneRow[]): string {
  const [winner] = ranking;
  if (!winner || !hasVisibleSteps(winner)) return "";
  const smooth = ranking.find((row) => stepsOf(row)?.visible === false);
  const alternative = smooth ? ` The first without them is ${smooth.filter}.` : "";
  return oneLine(`${winner.filter} has visible steps between its levels.${alternative}`);
}

/** A line for each reason that steps between levels were not measured. */
export function stepsGaps({ sceneArtefacts = [] }: Results): string[] {
  const gaps = sceneArtefacts.filter(({ status }) => status !== "ok");
  return [...Map.groupBy(gaps, ({ reason }) => reason)].map(([reason, cases]) =>
    oneLine(`Steps ${cases[0]!.status} for ${named(cases.map(({ filter }) => filter))}: ${reason}`)
  );
}

/** One filter's PSNR and steps, with a line for each scene. Each has one row, of that filter. */
export function sceneInspection(scenes: SceneRivals[]): string {
  const rows = scenes.map(({ rows }) => rows[0]!);
  const lines = scenes.map((rivals, index): Row => {
    const row = rows[index]!;
    return {
      style: hasVisibleSteps(row) ? "yellow" : undefined,
      cells: [
        rivals.scene,
        referenceVerb(rivals),
        row.worstPsnr === undefined ? "-" : formatDb(row.worstPsnr) + worstChannel(row),
        stepsCell(row),
        sceneSettings(rivals).join(", "),
        row.reason ? `${row.status}: ${row.reason}` : "",
      ],
    };
  });
  const { filter, unranked } = rows[0]!;
  return [
    styled("bold", oneLine(`${filter} under a blur map`)),
    table(["scene", "reference", "PSNR, dB", "steps between levels", "", ""], "llrrll", lines),
    rows.some(hasVisibleSteps) && STEPS_NOTE,
    unranked && `${UNRANKED[unranked].reason}.`,
  ].filter(Boolean).join("\n\n");
}
