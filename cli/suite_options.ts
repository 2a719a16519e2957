import type { Command } from "commander";
import { resolve } from "node:path";
import { TRUNCATE } from "../bench/reference.ts";
import {
  DEFAULT_BUDGET_MS,
  DEFAULT_SCENE_SIGMA,
  DEFAULT_SIGMAS,
  type Suite,
} from "../bench/suite.ts";
import { CATALOGUE, ON_DEMAND, selectFilters } from "../filters/catalogue.ts";
import { drawsShape, type Filter } from "../filters/filter.ts";
import { loadPlugin, withFilters } from "../filters/plugins.ts";
import { PHOTOGRAPHS } from "../fixtures/photographs.ts";
import { SCENE_NAMES } from "../fixtures/scenes.ts";
import { imageSources } from "../fixtures/sources.ts";
import { sizeName } from "../image/image.ts";
import { loadShape, type Shape, SHAPE_NAMES } from "../image/shapes.ts";
import { InputError } from "../support/errors.ts";
import { type Config, CONFIG_FILE, configPath, readConfig } from "./config.ts";
import {
  listOf,
  parseBudget,
  parseFormat,
  parseImages,
  parseScene,
  parseSigma,
  parseSize,
  parseTruncate,
} from "./values.ts";

/** The folder that results go to. */
export const DEFAULT_OUT = "blurbench-out";

/** A run of this many takes hours, and its results come near the size that can be read back. */
const MAX_CASES = 100_000;

/** What `--shape` takes. */
export const SHAPE_HELP = `${SHAPE_NAMES.join(", ")}, polygon-N or a mask image`;

/** The flags that make users' filters known. */
export interface PluginFlags {
  plugin?: string[];
  config?: string;
}

/** The flags that choose what is measured. */
export type SuiteFlags =
  & PluginFlags
  & Omit<Config, "$schema" | "schemaVersion" | "plugins" | "gate">;

/** Adds the flags of {@linkcode PluginFlags} to a command. */
export function withPluginFlags(command: Command): Command {
  return command
    .option(
      "--plugin <file>",
      "your own filters: a .json, .wgsl or .ts file; may be repeated",
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .option("--config <file>", `settings (default: ${CONFIG_FILE}, if there is one)`);
}

/** Adds the flags of {@linkcode SuiteFlags} to a command. */
export function withSuiteFlags(command: Command): Command {
  return withPluginFlags(command)
    .option("--filters <ids>", "filter ids or globs (default: all)", listOf(String))
    .option(
      "--images <names>",
      "standard images, files or folders (default: the photographs)",
      parseImages,
    )
    .option(
      "--sigma <list>",
      `blur sizes in pixels (default: ${DEFAULT_SIGMAS})`,
      listOf(parseSigma),
    )
    .option("--size <WxH,...>", "measure both quality and time at these sizes", listOf(parseSize))
    .option("--format <format>", "rgba16float (default), rgba8unorm or rgba32float", parseFormat)
    .option("--truncate <n>", `cut the reference at n σ (default: ${TRUNCATE})`, parseTruncate)
    .option("--shape <name>", `score against a shape in place of the Gaussian: ${SHAPE_HELP}`)
    .option(
      "--scenes <names>",
      `blur maps: ${SCENE_NAMES.join(", ")} or none (default: all, without --images or --size)`,
      listOf(parseScene),
    )
    .option(
      "--scene-sigma <s>",
      `the largest σ in the scenes (default: ${DEFAULT_SCENE_SIGMA})`,
      parseSigma,
    )
    .option("--linear", "decode sRGB before filtering")
    // With both forms declared, neither is a default that would override the config.
    .option("--artefacts", "measure each filter's artefacts, as `inspect` does (default)")
    .option("--no-artefacts", "leave them out")
    .option(
      "--budget <seconds>",
      `skip a case predicted to take longer (default: ${DEFAULT_BUDGET_MS / 1000})`,
      parseBudget,
    )
    .option("--out <dir>", `where to write (default: ${DEFAULT_OUT})`);
}

/** A config with flags laid over it. Plug-ins add up; any other flag replaces its key. */
export function settingsOf(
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
  return knownFilters(settingsOf({ plugin, config }));
}

/** The shape that the settings name, if they name one. */
export async function shapeOf(
  { shape, truncate }: Pick<Config, "shape" | "truncate">,
): Promise<Shape | undefined> {
  if (shape === undefined) return undefined;
  if (truncate !== undefined) {
    throw new InputError("--truncate cuts the Gaussian, which --shape replaces. Leave one out.");
  }
  return await loadShape(shape);
}

/** The suite that the settings describe, with its filters chosen from `known`. */
export async function suiteOf(
  settings: Config,
  known: readonly Filter[],
  { onDemand = ON_DEMAND, usualImages = PHOTOGRAPHS } = {},
): Promise<Suite> {
  const shape = await shapeOf(settings);
  const filters = settings.filters
    ? selectFilters(settings.filters, known, onDemand)
    : known.filter((filter) => !shape || filter.id === "copy" || drawsShape(filter, shape));
  const ownSigmas = filters.flatMap(({ sigma }) => sigma ?? []);
  const usual = ownSigmas.length === filters.length ? [] : DEFAULT_SIGMAS;
  const suite: Suite = {
    filters,
    images: imageSources(settings.images ?? usualImages),
    sigmas: [...new Set(settings.sigma ?? [...usual, ...ownSigmas].sort((a, b) => a - b))],
    sizes: settings.size &&
      [...new Map(settings.size.map((size) => [sizeName(size), size])).values()],
    format: settings.format ?? "rgba16float",
    truncate: settings.truncate ?? TRUNCATE,
    shape,
    scenes: scenesOf(settings, filters),
    linear: settings.linear ?? false,
    artefacts: settings.artefacts ?? true,
    budgetMs: settings.budget === undefined ? DEFAULT_BUDGET_MS : 1000 * settings.budget,
    rationed: settings.filters ?? settings.sigma ?? settings.size ?? settings.budget
      ? undefined
      : new Set(CATALOGUE.map(({ id }) => id)),
  };
  const cases = [filters, suite.images, suite.sigmas, suite.sizes ?? [0]]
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
  const names = [...new Set(scenes ?? (usual ? SCENE_NAMES : []))].filter((name) =>
    name !== "none"
  );
  return names.length > 0 ? { names, sigma: sceneSigma ?? DEFAULT_SCENE_SIGMA } : undefined;
}
