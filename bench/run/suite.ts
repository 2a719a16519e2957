import type { Filter } from "../../filters/filter.ts";
import { sigmasAt } from "../../fixtures/own_map.ts";
import { isStreet, loadScene, type SceneName } from "../../fixtures/scenes.ts";
import { fixtureSource, type ImageSource } from "../../fixtures/standard.ts";
import type { Frame } from "../../gpu/workspace.ts";
import type { VaryingMode } from "../../image/blur_map.ts";
import type { Border } from "../../image/border.ts";
import { decodeSrgb, mapColor } from "../../image/color.ts";
import { asUploaded, type Format } from "../../image/formats.ts";
import { countNonFinite, type Image, type Size } from "../../image/image.ts";
import type { Rounding } from "../../image/rounding.ts";
import type { Shape } from "../../image/shapes.ts";
import { type Sigma, sigmasOf } from "../../image/sigma.ts";
import { InputError } from "../../support/errors.ts";
import type { Profile } from "../predict/profile.ts";
import { type CaseIdentity, type Settings, settingsOf } from "../results/case.ts";
import type { RunSettings } from "../results/results.ts";
import { ownMapNamed, type SuiteScenes } from "./suite_scenes.ts";

/** What a run measures. */
export interface Suite {
  filters: Filter[];
  images: ImageSource[];
  sigmas: Sigma[];
  /** Without these, a filter that has only one border is scored against it, and the rest mirror. */
  borders?: Border[];
  /** Without these, quality is measured at each image's own size and time at 1080p. */
  sizes?: Size[];
  format: Format;
  /** The format between passes, for every filter. */
  intermediate?: Format;
  /** How floats are stored where quality and artefacts are measured. Without these, as the adapter does. */
  roundings?: Rounding[];
  /** Where the reference is cut, in σ. */
  truncate: number;
  /** What to draw and to score against, in place of the Gaussian. */
  shape?: Shape;
  /** Decodes sRGB before filtering. */
  linear: boolean;
  scenes?: SuiteScenes;
  /** How the reference reads a blur map. Without it, each scene or plug-in has its own way. */
  varyingMode?: VaryingMode;
  /** Also measures each filter's artefacts, unless there is a `shape`. */
  artefacts?: boolean;
  /** The GPUs to predict each filter's time for. */
  profiles?: Profile[];
  /** The GPU to predict for if there are no `profiles` and the adapter is a software one. */
  fallbackProfile?: Profile;
  /** The most that one case may be predicted to take. */
  budgetMs: number;
  /** The ids of filters that nobody asked for by name, whose slow cases may be left out. */
  limited?: ReadonlySet<string>;
}

/** Part `index` of `count` of a suite, from 1. Parts are split by blur and filter. */
export interface Shard {
  index: number;
  count: number;
}

/** A shard's filters for one blur. They rotate from blur to blur, to share out the slow ones. */
export function filtersInShard({ filters }: Suite, blurIndex: number, shard?: Shard): Filter[] {
  const { index, count } = shard ?? { index: 1, count: 1 };
  return filters.filter((_, position) => (position + blurIndex) % count === index - 1);
}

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
  return { image: await fixtureSource("astronaut").load(size), format };
}

/** The frame of a case, as the suite's filters and reference both receive it. */
export async function frameOf(suite: Suite, entry: Omit<CaseIdentity, "filter">): Promise<Frame> {
  const { format, width, height, image: name = entry.scene } = entry;
  const size = { width, height };
  if (name === undefined) return await timedFrame(size, format);
  if (!entry.varying) {
    const source = suite.images.find((image) => image.name === name)!;
    return { image: await loadInput({ ...suite, format }, source, size), format };
  }
  const map = ownMapNamed(suite.scenes, name);
  if (map) {
    const image = await loadInput({ ...suite, format }, suite.images[0]!, size);
    return { image, format, blurMap: sigmasAt(map, size) };
  }
  const scene = name as SceneName;
  const { image, blurMap } = await loadScene(scene, size, entry.sigma);
  // The street scenes are drawn in linear light already.
  const decoded = suite.linear && !isStreet(scene) ? mapColor(image, decodeSrgb) : image;
  return { image: asUploaded(decoded, format), format, blurMap };
}

/** Each blur that a suite asks for at some σ, whatever its rounding and its way with a map. */
export function blursOf(suite: Suite, sigmas: readonly Sigma[]): Settings<"blur">[] {
  return (suite.borders ?? [undefined]).flatMap((border) =>
    sigmas.map((sigma) => ({
      ...settingsOf({
        ...suite,
        ...sigmasOf(sigma),
        shape: suite.shape?.name,
        varyingMode: undefined,
      }, "blur"),
      ...border && { border },
    }))
  );
}

/** Some settings under each of a suite's roundings. */
export function underEachRounding<S extends Settings<"blur">>(
  { roundings }: Suite,
  settings: S,
): S[] {
  return roundings?.map((rounding) => ({ ...settings, rounding })) ?? [settings];
}

/** A suite as results store it. */
export function runSettingsOf(suite: Suite): RunSettings {
  const { format, linear, shape, scenes } = suite;
  return {
    filters: suite.filters.map(({ id }) => id),
    images: suite.images.map(({ name, file }) => file ?? name),
    sigma: suite.sigmas,
    border: suite.borders,
    intermediate: suite.intermediate,
    rounding: suite.roundings,
    size: suite.sizes,
    ...shape ? { shape: shape.file ?? shape.name } : { truncate: suite.truncate },
    format,
    linear,
    scenes: scenes?.names.map((name) => ownMapNamed(scenes, name)?.file ?? name) ?? [],
    sceneSigma: scenes?.sigma,
    varying: suite.varyingMode,
    artefacts: suite.artefacts ?? false,
    budget: suite.budgetMs / 1000,
  };
}
