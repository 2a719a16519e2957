import type { Filter } from "../filters/filter.ts";
import { loadScene, type SceneName } from "../fixtures/scenes.ts";
import { type ImageSource, imageSource } from "../fixtures/sources.ts";
import { decodeSrgb, mapColor } from "../image/color.ts";
import { countNonFinite, type Format, type Image, type Size } from "../image/image.ts";
import type { Shape } from "../image/shapes.ts";
import { asUploaded } from "../gpu/transfer.ts";
import type { Frame } from "../gpu/workspace.ts";
import { InputError } from "../support/errors.ts";
import type { TimingCase } from "./results.ts";

/** What a run measures. */
export interface Suite {
  filters: Filter[];
  images: ImageSource[];
  sigmas: number[];
  /** Without these, quality is measured at each image's own size and time at {@linkcode TIMED_SIZE}. */
  sizes?: Size[];
  format: Format;
  /** Where the reference is cut, in σ. */
  truncate: number;
  /** What to draw and to score against, in place of the Gaussian. */
  shape?: Shape;
  /** Decodes sRGB before filtering. */
  linear: boolean;
  /** Scenes with a blur map, and the largest σ in them. */
  scenes?: { names: SceneName[]; sigma: number };
  /** Also measures each filter's artefacts, unless there is a `shape`. */
  artefacts?: boolean;
  /** The most that one case may be predicted to take. */
  budgetMs: number;
  /** The ids of filters that nobody asked for by name, whose slow cases may be left out. */
  rationed?: ReadonlySet<string>;
}

/** The frame that is timed when a suite has no sizes. */
export const TIMED_SIZE: Size = { width: 1920, height: 1080 };
/** A small, a middling and a large blur. */
export const DEFAULT_SIGMAS = [4, 16, 64];
/** Small enough for brute force on a software adapter. */
export const SCENE_SIZE: Size = { width: 288, height: 180 };
/** The largest σ in a scene's blur map. */
export const DEFAULT_SCENE_SIGMA = 6;
/** What one case may be predicted to take. */
export const DEFAULT_BUDGET_MS = 20_000;

/** An image as the suite's filters and reference both receive it. */
export async function loadInput(
  suite: Pick<Suite, "format" | "linear">,
  source: ImageSource,
  size?: Size,
): Promise<Image> {
  const image = await source.load(size);
  const bad = countNonFinite(image);
  if (bad > 0) {
    throw new InputError(`Cannot score on "${source.name}": ${bad} pixels are NaN or infinite.`);
  }
  return asUploaded(suite.linear ? mapColor(image, decodeSrgb) : image, suite.format);
}

/** What filters are timed on. A blank frame would flatter texture compression and scattering. */
export async function timedFrame(size: Size, format: Format): Promise<Frame> {
  return { image: await imageSource("astronaut").load(size), format };
}

/** A scene as the suite's filters and reference both receive it. */
export async function sceneFrame(
  { format, linear }: Pick<Suite, "format" | "linear">,
  name: SceneName,
  setting: Size & { sigma: number },
): Promise<Frame> {
  const { image, blurMap } = await loadScene(name, setting, setting.sigma);
  // The generated scene is in linear light already.
  const decoded = linear && name !== "depth-of-field" ? mapColor(image, decodeSrgb) : image;
  return { image: asUploaded(decoded, format), format, blurMap };
}

/** What the timing cases of one step share. */
export type TimedSetting = Pick<TimingCase, "width" | "height" | "sigma" | "varying" | "scene">;

/** The frame of a timing case. */
export function frameToTime(suite: Suite, setting: TimedSetting): Promise<Frame> {
  const { width, height, scene } = setting;
  return scene
    ? sceneFrame(suite, scene as SceneName, setting)
    : timedFrame({ width, height }, suite.format);
}
