import { prepare } from "../gpu/executor.ts";
import type { Plan } from "../gpu/plan.ts";
import { gpu } from "../gpu/testing.ts";
import { Workspace } from "../gpu/workspace.ts";
import type { Image, Size } from "../image/image.ts";
import { findFilter } from "./catalogue.ts";
import type { BlurRequest } from "./filter.ts";

/** What filter tests share. */

/** What a test changes in a request. */
export type Settings = Partial<BlurRequest>;

/** A filter's plan, in `rgba32float` unless the settings say otherwise. */
export function planOf(id: string, { width, height }: Size, settings: Settings): Plan {
  const { capabilities } = gpu;
  return findFilter(id).plan({
    width,
    height,
    sigma: 0,
    format: "rgba32float",
    capabilities,
    ...settings,
  });
}

/** Runs a filter on the GPU. */
export async function blur(
  id: string,
  image: Image,
  settings: Settings,
  blurMap?: Float32Array,
): Promise<Image> {
  const plan = planOf(id, image, settings);
  using workspace = await Workspace.open(gpu, { image, format: plan.format, blurMap });
  return await (await prepare(workspace, plan)).render();
}

/** Runs a filter with a σ for each pixel. */
export function blurByMap(
  id: string,
  image: Image,
  blurMap: Float32Array,
  settings: Settings = {},
): Promise<Image> {
  const sigma = blurMap.reduce((a, b) => Math.max(a, b));
  return blur(id, image, { sigma, varying: true, ...settings }, blurMap);
}
