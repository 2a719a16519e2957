import { type Command, Option } from "commander";
import type { Config } from "../../config/config.ts";
import { listOf, parseScene } from "../../config/values.ts";
import { SCENE_NAMES } from "../../fixtures/scenes.ts";
import { InputError } from "../../support/errors.ts";
import { flag } from "./flags.ts";

/** The flags with which a command answers for a scene, in place of one σ. */
export interface SceneFlags extends Pick<Config, "scenes" | "sceneSigma" | "varying"> {
  /** Another spelling of `scenes`. */
  scene?: string[];
}

/** Adds the flags of {@linkcode SceneFlags} to a command. */
export function withSceneFlags(command: Command): Command {
  const help = `a blur map in place of --sigma: ${SCENE_NAMES.join(", ")} or a file`;
  const scenesOption = (flags: string, description: string): Option =>
    new Option(flags, description).argParser(listOf(parseScene));
  return command
    .addOption(scenesOption("--scenes <name>", help))
    .addOption(scenesOption("--scene <name>", "the same as --scenes").conflicts("scenes"))
    .addOption(flag("sceneSigma"))
    .addOption(flag("varying"));
}

/** The scenes that the flags name. Throws if other flags need one and have none, or the reverse. */
export function scenesNamed(flags: SceneFlags & { sigma?: unknown }): string[] {
  const scenes = (flags.scenes ?? flags.scene ?? []).filter((name) => name !== "none");
  if (scenes.length > 0 && flags.sigma !== undefined) {
    throw new InputError("A scene has its own σ. Leave out --sigma, or use --scene-sigma.");
  }
  if (scenes.length === 0 && (flags.sceneSigma !== undefined || flags.varying !== undefined)) {
    throw new InputError("--scene-sigma and --varying need a blur map. Add --scenes.");
  }
  return scenes;
}
