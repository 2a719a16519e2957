/**
 * The scene cases that a choice selects. A scene has its own picture and σ, whatever the menus say.
 *
 * @module
 */
import type { Settings } from "../../bench/results/case.ts";
import type { Results } from "../../bench/results/results.ts";
import { sizeName } from "../../image/image.ts";
import { type Choice, hasChosenSettings } from "./choice.ts";

type SceneCase = Settings<"frame" | "blur"> & { image?: string; scene?: string };

/** Why two of the menus leave the scenes as they are. */
export const SCENE_MENUS_NOTE =
  "Each scene has its own picture and σ, so the Image and σ menus do not apply.";

/** A run with only the scene cases of a choice, of every family. */
export function withChosenScenes(results: Results, choice: Choice): Results {
  return {
    ...results,
    sceneQuality: chosenCases(results.sceneQuality ?? [], choice),
    sceneTiming: chosenCases(results.sceneTiming ?? [], choice),
  };
}

/** A scene that was not measured at the chosen size has a size of its own, and keeps it. */
function chosenCases<Case extends SceneCase>(cases: Case[], choice: Choice): Case[] {
  const sceneOf = ({ image, scene }: Case): string | undefined => image ?? scene;
  const hasSize = (entry: Case): boolean => sizeName(entry) === choice.size;
  const resized = new Set(cases.filter(hasSize).map(sceneOf));
  return cases.filter((entry) =>
    hasChosenSettings(entry, choice) && (hasSize(entry) || !resized.has(sceneOf(entry)))
  );
}
