/**
 * Works out what each side of a gate measures, from its own config and the flags that both share.
 *
 * @module
 */
import { Command } from "commander";
import type { AnyCase, Results } from "../bench/results.ts";
import type { Suite } from "../bench/suite.ts";
import type { Checkout } from "../ci/checkout.ts";
import { type Engine, enginesFor } from "../ci/engines.ts";
import { type Policy, withoutLapsed } from "../ci/policy.ts";
import type { Side } from "../ci/side.ts";
import { CATALOGUE, matchesId, ON_DEMAND, selectFilters } from "../filters/catalogue.ts";
import type { Filter } from "../filters/filter.ts";
import { loadPlugin, withFilters } from "../filters/plugins.ts";
import { SCENE_NAMES } from "../fixtures/scenes.ts";
import { FIXTURES, imageSources } from "../fixtures/sources.ts";
import { sizeName } from "../image/image.ts";
import { findShape } from "../image/shapes.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { statOf } from "../support/files.ts";
import { type Config, CONFIG_FILE, configPath, readConfig } from "./config.ts";
import { settingsOf, type SuiteFlags, suiteOf, withSuiteFlags } from "./suite_options.ts";

/** One of even size and one of odd. */
const GATE_IMAGES = ["astronaut", "chelsea"];

/** The suite of the working tree, and why any of its plug-ins did not load. */
export interface Head {
  suite: Suite;
  problems: string[];
  /** Every filter that it could have named. */
  known: Filter[];
}

/** A filter or plug-in that is missing is for the gate to judge, so it is not an error here. */
async function lenientSuite(
  settings: Config,
  // An older commit has no filters on demand.
  { CATALOGUE: builtIn, ON_DEMAND: onDemand = [] }: Omit<Engine, "prepare">,
): Promise<Head> {
  const problems: string[] = [];
  const loaded = await Promise.all(
    (settings.plugins ?? []).map((path) =>
      loadPlugin(path).catch((error) => (problems.push(messageOf(error)), []))
    ),
  );
  const known = withFilters(builtIn, loaded.flat());
  const filters = settings.filters?.filter((pattern) =>
    [...known, ...onDemand].some(({ id }) => matchesId(pattern, id))
  );
  const defaults = { onDemand, usualImages: GATE_IMAGES };
  return { suite: await suiteOf({ ...settings, filters }, known, defaults), problems, known };
}

/** A name that neither side knows is a typing mistake, and a plug-in that only breaks is bad input. */
function requireExplained(settings: Config, head: Head, baseIds: readonly string[]): void {
  const gone = baseIds.filter((id) => !head.suite.filters.some((filter) => filter.id === id));
  if (head.problems[0] && gone.length === 0) throw new InputError(head.problems[0]);
  const { filters: thresholds = {}, accept = [] } = settings.gate ?? {};
  const named = [
    ...settings.filters ?? [],
    ...Object.keys(thresholds),
    ...accept.map(({ filter }) => filter),
  ];
  const unknown = named.filter((pattern) => !baseIds.some((id) => matchesId(pattern, id)));
  if (head.problems.length === 0) selectFilters(unknown, [...CATALOGUE, ...head.known]);
}

/** Both sides of `gate --base`. Images, reference and budget are the working tree's for both. */
export async function sidesOf(
  flags: SuiteFlags,
  checkout: Checkout,
): Promise<{ sides: [Side, Side]; policy: Policy; problems: string[] }> {
  const engines = await enginesFor(checkout);
  const settings = settingsOf(flags);
  const head = await lenientSuite(settings, engines.head);

  const twin = checkout.twinOf(configPath(flags.config) ?? CONFIG_FILE);
  const inTree = (path: string): string =>
    path.startsWith(checkout.root) ? checkout.originalOf(path) : path;
  // A base from before there was a config is measured by today's.
  const old = statOf(twin) ? readConfig(twin) : { ...settings, gate: {} };
  const was = settingsOf(flags, { ...old, plugins: old.plugins?.map(inTree) });
  const plugins = was.plugins!.map((path) => checkout.twinOf(path)).filter(statOf);
  for (const path of plugins) checkout.lendPackages(path);
  const { linear, artefacts, budgetMs } = head.suite;
  const { truncate, shape } = settings;
  const base = await lenientSuite({ ...was, plugins, truncate, shape }, engines.base);
  const images = base.suite.images
    .map((image) => head.suite.images.find(({ name }) => name === image.name) ?? image);

  const policy = withoutLapsed(settings.gate ?? {}, old.gate ?? {});
  requireExplained({ ...settings, gate: policy }, head, base.suite.filters.map(({ id }) => id));
  return {
    sides: [
      {
        label: checkout.label,
        suite: { ...base.suite, images, linear, artefacts, budgetMs },
        prepare: engines.base.prepare,
      },
      { label: "working tree", suite: head.suite, prepare: engines.head.prepare },
    ],
    policy,
    problems: head.problems,
  };
}

/**
 * The head of `gate --baseline`, which measures the baseline's cases unless told otherwise, and the
 * part of the baseline that the flags leave in play.
 */
export async function headFor(
  flags: SuiteFlags,
  baseline: Results,
): Promise<Head & { base: Results }> {
  const inPlay = (entry: AnyCase): boolean =>
    (flags.filters?.some((pattern) => matchesId(pattern, entry.filter)) ?? true) &&
    (entry.varying ?? flags.sigma?.includes(entry.sigma) ?? true);
  const isAsked = (scene?: string): boolean => flags.scenes?.some((name) => name === scene) ?? true;
  const names = flags.images && imageSources(flags.images).map(({ name }) => name);
  const base = {
    ...baseline,
    quality: baseline.quality.filter((entry) =>
      inPlay(entry) && (names?.includes(entry.image) ?? true)
    ),
    timing: baseline.timing.filter(inPlay),
    sceneQuality: baseline.sceneQuality?.filter((entry) => inPlay(entry) && isAsked(entry.image)),
    sceneTiming: baseline.sceneTiming?.filter((entry) => inPlay(entry) && isAsked(entry.scene)),
    artefacts: baseline.artefacts?.filter(inPlay),
  };
  const given = settingsOf(flags);
  const settings = { ...settingsIn(baseline), ...given };
  const head = await lenientSuite(settings, { CATALOGUE, ON_DEMAND });
  requireExplained(
    { ...given, gate: { ...given.gate, accept: [] } },
    head,
    [...base.quality, ...base.timing].map(({ filter }) => filter),
  );
  return { ...head, base };
}

/** The settings that give a baseline's cases. Plug-ins are never taken from it: they are code. */
function settingsIn({ quality, timing, sceneQuality = [], artefacts, command }: Results): Config {
  const cases = [...quality, ...timing];
  if (!cases[0]) throw new InputError("The baseline holds no cases.");
  const unique = <T>(values: T[]): T[] => [...new Set(values)];
  const timed = new Set(timing.map(sizeName));
  const typed = withSuiteFlags(new Command()).exitOverride();
  typed.parseOptions(command);
  const flags = typed.opts<SuiteFlags>();
  const files = (flags.images ?? []).filter(statOf);
  const { shape } = cases[0];
  const scenes = sceneQuality.map(({ image }) => image);
  const fixtures = unique(quality.map(({ image }) => image)).filter((name) =>
    FIXTURES.includes(name)
  );
  return {
    filters: unique(cases.map(({ filter }) => filter)),
    images: [...fixtures, ...files],
    sigma: unique(cases.map(({ sigma }) => sigma)),
    size: quality.every((entry) => timed.has(sizeName(entry)))
      ? timing.map(({ width, height }) => ({ width, height }))
      : undefined,
    format: cases[0].format,
    truncate: quality[0]?.truncate,
    // A mask is stored as its file's name and a hash, so its path is in the command, if anywhere.
    shape: shape && (findShape(shape)?.name ?? flags.shape ?? shape.replace(/#\w+$/, "")),
    scenes: SCENE_NAMES.filter((name) => scenes.includes(name))
      .sort((a, b) => scenes.indexOf(a) - scenes.indexOf(b)),
    sceneSigma: sceneQuality[0]?.sigma,
    linear: quality[0]?.linear,
    artefacts: artefacts !== undefined,
  };
}
