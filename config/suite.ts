/**
 * From flags and a config to the suite that they describe.
 *
 * @module
 */
import { resolve } from "node:path";
import type { Suite } from "../bench/run/suite.ts";
import { CATALOGUE, findFilter, ON_DEMAND, selectFilters } from "../filters/catalogue.ts";
import { drawsShape, type Filter } from "../filters/filter.ts";
import { PHOTOGRAPHS } from "../fixtures/photographs.ts";
import { loadShape } from "../host/images/masks.ts";
import { imageSources } from "../host/images/sources.ts";
import { joinFilters, loadPlugin } from "../host/plugins.ts";
import { loadProfile, loadProfiles } from "../host/profiles.ts";
import { isLinear } from "../image/formats.ts";
import { sizeName } from "../image/image.ts";
import type { Shape } from "../image/shapes.ts";
import { distinctSigmas, type Sigma, sigmaName, type Sigmas, sigmasOf } from "../image/sigma.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { InputError } from "../support/errors.ts";
import { unique } from "../support/numbers.ts";
import { type Config, configPath, readConfig } from "./config.ts";
import { scenesOf } from "./scenes.ts";

/** A run of this many takes hours, and its results come near the size that can be read back. */
const MAX_CASES = 100_000;

/** The flags that make users' filters known. */
export interface PluginFlags {
  plugin?: string[];
  config?: string;
}

/** The flags that choose what is measured. */
export type SuiteFlags =
  & PluginFlags
  & Omit<Config, "$schema" | "schemaVersion" | "plugins" | "gate">;

/** One value for each key, in order of first appearance. Of values with one key, the last stays. */
function distinctBy<T>(values: readonly T[], keyOf: (value: T) => string): T[] {
  return [...new Map(values.map((value) => [keyOf(value), value])).values()];
}

/** A config with flags laid over it. Plug-ins add up; any other flag replaces its key. */
export function configOf(
  flags: SuiteFlags,
  config = readConfig(configPath(flags.config)),
): Config {
  const files = [...config.plugins ?? [], ...flags.plugin ?? []];
  const plugins = distinctBy(files, (file) => resolve(file));
  return { ...config, ...flags, plugins };
}

/** The built-in filters, and those of the settings' plug-ins. */
export async function knownFilters({ plugins = [] }: Config): Promise<Filter[]> {
  return joinFilters(CATALOGUE, (await Promise.all(plugins.map(loadPlugin))).flat());
}

/** Every filter that a command with only {@linkcode PluginFlags} can name. */
export function filtersFor({ plugin, config }: PluginFlags): Promise<Filter[]> {
  return knownFilters(configOf({ plugin, config }));
}

/** The shape that the settings name, if they name one. */
export async function shapeOf(
  { shape, truncate, sigma = [] }: Pick<Config, "shape" | "truncate"> & { sigma?: Sigma[] },
): Promise<Shape | undefined> {
  if (shape === undefined) return undefined;
  if (truncate !== undefined) {
    throw new InputError("--truncate cuts the Gaussian, which --shape replaces. Leave one out.");
  }
  if (sigma.some(Array.isArray)) {
    throw new InputError("A shape has one σ. Leave out --shape, or the second σ.");
  }
  return await loadShape(shape);
}

/** The suite that the settings describe, with its filters chosen from `known`. */
export async function suiteOf(
  settings: Config,
  known: readonly Filter[],
  { onDemand = ON_DEMAND, usualImages = PHOTOGRAPHS as readonly string[] } = {},
): Promise<Suite> {
  const shape = await shapeOf(settings);
  const filters = settings.filters
    ? selectFilters(settings.filters, known, onDemand)
    : known.filter((filter) => !shape || filter.id === "copy" || drawsShape(filter, shape));
  const isChosen = [settings.filters, settings.sigma, settings.size, settings.budget]
    .some((setting) => setting !== undefined);
  const format = settings.format ?? DEFAULTS.format;
  const images = imageSources(settings.images ?? usualImages);
  const suite: Suite = {
    filters,
    images,
    sigmas: sigmasFor(settings, filters),
    borders: settings.border && unique(settings.border),
    sizes: settings.size && distinctBy(settings.size, sizeName),
    format,
    intermediate: settings.intermediate,
    roundings: settings.rounding && unique(settings.rounding),
    truncate: settings.truncate ?? DEFAULTS.truncate,
    shape,
    scenes: await scenesOf(settings, filters, images),
    varyingMode: settings.varying,
    linear: isLinear({ ...settings, format }),
    artefacts: settings.artefacts ?? true,
    profiles: settings.profile && loadProfiles(settings.profile),
    budgetMs: 1000 * (settings.budget ?? DEFAULTS.budgetSeconds),
    limited: isChosen ? undefined : new Set(CATALOGUE.map(({ id }) => id)),
  };
  checkCaseCount(suite);
  return suite;
}

/** A suite for a report. A CPU's times say little of a GPU's, so there it also gets a prediction. */
export function withFallbackProfile(suite: Suite): Suite {
  return { ...suite, fallbackProfile: loadProfile(DEFAULTS.softwareProfile) };
}

/** The σ that the settings name, or else the usual ones and those that filters are fixed at. */
function sigmasFor(settings: Config, filters: readonly Filter[]): Sigma[] {
  const fixed = filters.filter((filter): filter is Filter & Sigmas => filter.sigma !== undefined);
  const usual = fixed.length === filters.length ? [] : DEFAULTS.sigmas;
  const sigmas = settings.sigma?.map(sigmasOf) ??
    distinctSigmas([...usual.map(sigmasOf), ...fixed]);
  return distinctBy(sigmas, sigmaName)
    .map(({ sigma, sigmaY }) => sigmaY === undefined ? sigma : [sigma, sigmaY]);
}

function checkCaseCount({ filters, images, sigmas, sizes, borders, roundings }: Suite): void {
  const cases = filters.length * images.length * sigmas.length *
    (sizes?.length ?? 1) * (borders?.length ?? 1) * (roundings?.length ?? 1);
  if (cases <= MAX_CASES) return;
  throw new InputError(
    `These filters, images, σ and sizes make ${cases} cases, and the limit is ${MAX_CASES}. ` +
      "Split them over several runs.",
  );
}

/** The filter that `id` names, if it can do all that is asked. The error names those that can. */
export function capableFilter(
  id: string,
  known: readonly Filter[],
  { shape, levels, varying }: { shape?: Shape; levels?: number; varying?: boolean },
): Filter {
  const lackOf = (filter: Filter): string | undefined => {
    if (varying && !filter.takes?.includes("blurMap")) return "cannot vary its blur by pixel";
    if (shape && !drawsShape(filter, shape)) return `cannot draw the ${shape.name}`;
    if (levels !== undefined && !filter.takes?.includes("levels")) return "has no levels";
  };
  const filter = findFilter(id, known);
  const lack = lackOf(filter);
  if (!lack) return filter;
  const able = known.filter((other) => !lackOf(other)).map((other) => other.id).join(", ");
  throw new InputError(`"${filter.id}" ${lack}. ${able ? `Use ${able}.` : "No filter does both."}`);
}

/** The suite for a page. What the settings leave open is cut down to what a phone does in a minute. */
export async function pageSuiteOf(settings: Config, known: readonly Filter[]): Promise<Suite> {
  const { filters: usual, images, budgetSeconds } = DEFAULTS.page;
  // A browser cannot run a command.
  const plugins = known.filter(({ plugin }) => plugin && plugin.kind !== "command");
  const filters = settings.shape ? undefined : [...usual, ...plugins.map(({ id }) => id)];
  const scenes = settings.sceneSigma === undefined ? [] : undefined;
  const suite = await suiteOf({
    filters,
    images: [...images],
    artefacts: false,
    scenes,
    budget: budgetSeconds,
    ...settings,
  }, known);
  if (settings.sigma) return suite;
  const widestUsual = DEFAULTS.sigmas.at(-1);
  return { ...suite, sigmas: suite.sigmas.filter((sigma) => sigma !== widestUsual) };
}
