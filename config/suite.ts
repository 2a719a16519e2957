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
import { USUAL_SCENES } from "../fixtures/scenes.ts";
import { loadShape } from "../host/images/masks.ts";
import { imageSources } from "../host/images/sources.ts";
import { loadPlugin, withFilters } from "../host/plugins.ts";
import { isLinear } from "../image/formats.ts";
import { sizeName } from "../image/image.ts";
import type { Shape } from "../image/shapes.ts";
import { distinctSigmas, type Sigma, sigmaName, type Sigmas, sigmasOf } from "../image/sigma.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { InputError } from "../support/errors.ts";
import { unique } from "../support/numbers.ts";
import { type Config, configPath, readConfig } from "./config.ts";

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

/** A config with flags laid over it. Plug-ins add up; any other flag replaces its key. */
export function configOf(
  flags: SuiteFlags,
  config = readConfig(configPath(flags.config)),
): Config {
  const files = [...config.plugins ?? [], ...flags.plugin ?? []];
  const plugins = [...new Map(files.map((file) => [resolve(file), file])).values()];
  return { ...config, ...flags, plugins };
}

/** The built-in filters, and those of the settings' plug-ins. */
export async function knownFilters({ plugins = [] }: Config): Promise<Filter[]> {
  return withFilters(CATALOGUE, (await Promise.all(plugins.map(loadPlugin))).flat());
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
  const ownSigmas = filters.filter((filter): filter is Filter & Sigmas =>
    filter.sigma !== undefined
  );
  const usual = ownSigmas.length === filters.length ? [] : DEFAULTS.sigmas;
  const sigmas = settings.sigma?.map(sigmasOf) ??
    distinctSigmas([...usual.map(sigmasOf), ...ownSigmas]);
  const format = settings.format ?? DEFAULTS.format;
  const suite: Suite = {
    filters,
    images: imageSources(settings.images ?? usualImages),
    sigmas: [...new Map(sigmas.map((one) => [sigmaName(one), one])).values()].map((
      { sigma, sigmaY },
    ) => sigmaY === undefined ? sigma : [sigma, sigmaY]),
    borders: settings.border && unique(settings.border),
    sizes: settings.size &&
      [...new Map(settings.size.map((size) => [sizeName(size), size])).values()],
    format,
    intermediate: settings.intermediate,
    truncate: settings.truncate ?? DEFAULTS.truncate,
    shape,
    scenes: scenesOf(settings, filters),
    linear: isLinear({ ...settings, format }),
    artefacts: settings.artefacts ?? true,
    budgetMs: 1000 * (settings.budget ?? DEFAULTS.budgetSeconds),
    limited: settings.filters ?? settings.sigma ?? settings.size ?? settings.budget
      ? undefined
      : new Set(CATALOGUE.map(({ id }) => id)),
  };
  const cases = [filters, suite.images, suite.sigmas, suite.sizes ?? [0], suite.borders ?? [0]]
    .reduce((count, { length }) => count * length, 1);
  if (cases <= MAX_CASES) return suite;
  throw new InputError(
    `These filters, images, σ and sizes make ${cases} cases, and the limit is ${MAX_CASES}. ` +
      "Split them over several runs.",
  );
}

/** Unless they are named, scenes join a suite that has a filter for them and no images of its own. */
function scenesOf(settings: Config, filters: readonly Filter[]): Suite["scenes"] {
  const { scenes, sceneSigma, images, size } = settings;
  const usual = sceneSigma !== undefined ||
    (!images && !size && filters.some(({ takes }) => takes?.includes("blurMap")));
  const names = unique(scenes ?? (usual ? USUAL_SCENES : [])).filter((name) => name !== "none");
  return names.length > 0 ? { names, sigma: sceneSigma ?? DEFAULTS.scene.sigma } : undefined;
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

/** The same for a page. What the settings leave open is cut down to what a phone does in a minute. */
export async function pageSuiteOf(settings: Config, known: readonly Filter[]): Promise<Suite> {
  const { filters: usual, images, budgetSeconds } = DEFAULTS.page;
  const own = known.filter(({ plugin }) => plugin && plugin.kind !== "command").map(({ id }) => id);
  const filters = settings.shape ? undefined : [...usual, ...own];
  const scenes = settings.sceneSigma === undefined ? [] : undefined;
  const suite = await suiteOf({
    filters,
    images: [...images],
    artefacts: false,
    scenes,
    budget: budgetSeconds,
    ...settings,
  }, known);
  return settings.sigma
    ? suite
    : { ...suite, sigmas: suite.sigmas.filter((sigma) => sigma !== DEFAULTS.sigmas.at(-1)) };
}
