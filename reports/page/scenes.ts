/**
 * A scene and its figures in words, so that they read the same in a terminal and on a page.
 *
 * @module
 */
import { artefactLines } from "../../bench/artefacts/labels.ts";
import { labelsOf, type Settings } from "../../bench/results/case.ts";
import type { SceneRivals, SceneRow } from "../../bench/results/scene_rows.ts";

/** What the mark of {@linkcode stepsCell} means. */
export const STEPS_NOTE = "! marks steps between levels that are large enough to see.";

/** What a scene's exact result does with σ: "spreads" or "gathers". */
export function referenceVerb({ varyingMode }: Pick<Settings, "varyingMode">): string {
  return varyingMode === "gather" ? "gathers" : "spreads";
}

/** A scene's settings, such as `σ to 32`, `256×256` and `rgba16float`, but for how σ is read. */
export function sceneSettings(rivals: SceneRivals): string[] {
  const others = labelsOf({ ...rivals, varyingMode: undefined }, "frame", "blur").slice(1);
  return [`σ to ${rivals.sigma}`, ...others];
}

/** A row's steps between levels with their unit, and whether they show, if they were measured. */
export function stepsOf(
  { levelSteps, sigma }: SceneRow,
): { value: string; visible: boolean } | undefined {
  if (levelSteps === undefined) return undefined;
  return artefactLines({ levelSteps, sigma }).find(({ key }) => key === "levelSteps");
}

/** Whether a row's steps between levels were measured, and are large enough to see. */
export function hasVisibleSteps(row?: SceneRow): boolean {
  return row !== undefined && stepsOf(row)?.visible === true;
}

/** A row's steps between levels for a table, with `!` where they show. */
export function stepsCell(row: SceneRow): string {
  const steps = stepsOf(row);
  if (!steps) return "not measured";
  return steps.visible ? `${steps.value} !` : steps.value;
}

/** Names the scenes whose times were taken on another. Empty if each has its own. */
export function borrowedTimesNote(scenes: readonly SceneRivals[]): string {
  const borrowers = scenes.filter(({ scene, timedOn }) => timedOn && timedOn !== scene);
  return [...Map.groupBy(borrowers, ({ timedOn }) => timedOn)].map(([timedOn, group]) => {
    const names = [...new Set(group.map(({ scene }) => scene))].join(", ");
    return `The times for ${names} were taken on ${timedOn}.`;
  }).join(" ");
}
