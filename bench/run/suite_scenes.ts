/**
 * The scenes of a suite: what each is measured at, where the suite does not say, and its pixels.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import type { OwnMap } from "../../fixtures/own_map.ts";
import { FULL_HD, TOOLBAR } from "../../fixtures/scenes.ts";
import type { VaryingMode } from "../../image/blur_map.ts";
import type { Size } from "../../image/image.ts";
import { DEFAULTS } from "../../support/defaults.ts";

/** The scenes with a blur map that a suite measures. */
export interface SuiteScenes {
  /** Standard scenes, and those of `maps`. */
  names: string[];
  maps?: OwnMap[];
  /** The largest σ in them. Without it, each has its own. */
  sigma?: number;
  /** Nobody asked for them by name, so only some are timed, pictured and inspected. */
  isUsual?: boolean;
}

/** How one scene is measured. */
export interface SceneSetup {
  name: string;
  sizes: Size[];
  /** It is timed with each of these as its largest σ, and scored with the last. */
  sigmas: readonly number[];
  mode: VaryingMode;
  /** Whether it gets times and pictures as well as scores. */
  isTimed: boolean;
  /** Whether it gets artefact cases. */
  isInspected: boolean;
}

/** Each scene's setup, with the suite's own `sizes` if it has any. The full-HD scene comes last. */
export function sceneSetups(scenes: SuiteScenes, sizes?: Size[]): SceneSetup[] {
  const setups = scenes.names.map((name, index): SceneSetup => {
    const isToolbar = name === TOOLBAR.name;
    const map = ownMapNamed(scenes, name);
    const usual = isToolbar ? TOOLBAR : DEFAULTS.scene;
    const { width, height } = map ?? usual.size;
    const setup: SceneSetup = {
      name,
      sizes: sizes ?? [{ width, height }],
      sigmas: [map?.sigma ?? scenes.sigma ?? usual.sigma],
      mode: isToolbar ? "gather" : "spread",
      isTimed: !scenes.isUsual || isToolbar || index === 0,
      isInspected: !scenes.isUsual || isToolbar,
    };
    return name === FULL_HD.name
      ? { ...setup, sizes: [FULL_HD.size], sigmas: FULL_HD.sigmas }
      : setup;
  });
  const isFullHd = ({ name }: SceneSetup): boolean => name === FULL_HD.name;
  return [...setups.filter((setup) => !isFullHd(setup)), ...setups.filter(isFullHd)];
}

/** The user's map that a scene's name stands for, if it is no standard scene. */
export function ownMapNamed(scenes: SuiteScenes | undefined, name: string): OwnMap | undefined {
  return scenes?.maps?.find((map) => map.name === name);
}

/**
 * What a filter is scored against on a scene: the mode that was asked for, or else the one that a
 * plug-in declares, or else the scene's own. Built-in filters all meet the scene's, as rivals.
 */
export function modeFor(filter: Filter, scene: SceneSetup, asked?: VaryingMode): VaryingMode {
  const declared = filter.plugin ? filter.varying : undefined;
  return asked ?? declared ?? scene.mode;
}
