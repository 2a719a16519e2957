import type { SuiteScenes } from "../bench/run/suite_scenes.ts";
import type { Filter } from "../filters/filter.ts";
import type { OwnMap } from "../fixtures/own_map.ts";
import { DEFAULT_SCENES, isMapFile } from "../fixtures/scenes.ts";
import type { ImageSource } from "../fixtures/standard.ts";
import { loadOwnMap } from "../host/images/blur_maps.ts";
import { InputError } from "../support/errors.ts";
import { unique } from "../support/numbers.ts";
import type { Config } from "./config.ts";

/** Unless they are named, scenes join a suite that has a filter for them and no images of its own. */
export async function scenesOf(
  settings: Config,
  filters: readonly Filter[],
  [firstImage]: readonly ImageSource[],
): Promise<SuiteScenes | undefined> {
  const { scenes, sceneSigma, images, size } = settings;
  const hasVaryingFilter = filters.some(({ takes }) => takes?.includes("blurMap"));
  const wantsUsual = sceneSigma !== undefined || (hasVaryingFilter && !images && !size);
  const names: string[] = [];
  const maps: OwnMap[] = [];
  for (const scene of scenes ?? (wantsUsual ? DEFAULT_SCENES : [])) {
    if (isMapFile(scene)) {
      if (!firstImage) {
        throw new InputError(`The blur map "${scene}" needs an image. Add --images.`);
      }
      const map = await loadOwnMap(scene, firstImage, sceneSigma);
      maps.push(map);
      names.push(map.name);
    } else if (scene !== "none") {
      names.push(scene);
    }
  }
  if (names.length === 0) return undefined;
  return { names: unique(names), maps, sigma: sceneSigma, isUsual: scenes === undefined };
}
