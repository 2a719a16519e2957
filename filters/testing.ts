/**
 * What filter tests share.
 *
 * @module
 */
import { prepare } from "../gpu/executor.ts";
import type { Plan } from "../gpu/plan.ts";
import type { CompileOptions } from "../gpu/program.ts";
import { gpu } from "../gpu/testing.ts";
import { type Frame, Workspace } from "../gpu/workspace.ts";
import type { Image, Size } from "../image/image.ts";
import { findFilter } from "./catalogue.ts";
import type { BlurRequest } from "./filter.ts";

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

/** Runs a plan on the GPU. With `tapTables`, all tap passes share a few shaders. */
export async function render(
  plan: Plan,
  frame: Omit<Frame, "format">,
  options?: CompileOptions,
): Promise<Image> {
  using workspace = await Workspace.open(gpu, { ...frame, format: plan.format });
  const program = await prepare(workspace, plan, options);
  return await program.render();
}

/** Runs a filter on the GPU. */
export async function blur(
  id: string,
  image: Image,
  settings: Settings,
  blurMap?: Float32Array,
): Promise<Image> {
  return await render(planOf(id, image, settings), { image, blurMap });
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
