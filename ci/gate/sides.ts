/**
 * Works out what each side of a gate measures, from its own config and the flags that both share.
 *
 * @module
 */
import { relative, resolve } from "node:path";
import type { Gate } from "../../bench/gate/measure.ts";
import { withoutLapsed } from "../../bench/gate/policy.ts";
import type { AnyCase, Results } from "../../bench/results/results.ts";
import type { Suite } from "../../bench/run/suite.ts";
import { type Config, CONFIG_FILE, configPath, readConfig } from "../../config/config.ts";
import { configOf, type SuiteFlags, suiteOf } from "../../config/suite.ts";
import { CATALOGUE, matchesId, ON_DEMAND, selectFilters } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { fixtureNamed } from "../../fixtures/standard.ts";
import { statOf } from "../../host/files.ts";
import { imageSources } from "../../host/images/sources.ts";
import { loadPlugin, withFilters } from "../../host/plugins.ts";
import { sigmaName, sigmasOf } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { baseImages, basePlugins } from "./base_files.ts";
import type { Checkout } from "./checkout.ts";
import { type Engine, enginesFor } from "./engines.ts";
import { prepareSide } from "./prepare.ts";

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
  const defaults = { onDemand, usualImages: DEFAULTS.gate.images };
  return { suite: await suiteOf({ ...settings, filters }, known, defaults), problems, known };
}

/** A name that neither side knows is a typing mistake, and a plug-in that only breaks is bad input. */
function requireKnownNames(settings: Config, head: Head, baseIds: readonly string[]): void {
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
): Promise<Gate> {
  const settings = configOf(flags);
  const config = configPath(flags.config);
  const twin = checkout.basePathOf(config ?? CONFIG_FILE);
  await checkout.require(twin);
  // A base from before there was a config is measured by today's.
  const old = statOf(twin) ? readConfig(twin) : { ...settings, gate: {} };
  const prepare = old.gate?.prepare ?? settings.gate?.prepare;
  await prepareSide(config, settings.gate?.prepare, "working tree");
  if (twin !== resolve(config ?? "")) await prepareSide(twin, prepare, `base, ${checkout.label}`);

  const engines = await enginesFor(checkout);
  const head = await lenientSuite(settings, engines.head);
  const was = configOf(flags, old);
  const { linear, artefacts, budgetMs } = head.suite;
  const { truncate, shape } = settings;
  const plugins = await basePlugins(checkout, was.plugins!);
  const named = was.images && await baseImages(checkout, was.images);
  const base = await lenientSuite(
    { ...was, plugins, images: named, truncate, shape },
    engines.base,
  );
  if (base.problems[0]) throw checkout.unbuildable(base.problems[0]);
  const shared = plugins.filter((path) => !path.startsWith(checkout.root));
  const notes = shared.map((path) =>
    `"${relative(".", path)}" is not kept in this repository, so both sides use the same file.`
  );
  const images = base.suite.images
    .map((image) => head.suite.images.find(({ name }) => name === image.name) ?? image);

  const policy = withoutLapsed(settings.gate ?? {}, old.gate ?? {});
  requireKnownNames({ ...settings, gate: policy }, head, base.suite.filters.map(({ id }) => id));
  return {
    sides: [
      {
        label: checkout.label,
        suite: { ...base.suite, images, linear, artefacts, budgetMs },
        prepare: engines.base.prepare,
        engine: engines.modules?.base,
      },
      {
        label: "working tree",
        suite: head.suite,
        prepare: engines.head.prepare,
        engine: engines.modules?.head,
      },
    ],
    policy,
    problems: head.problems,
    notes,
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
    (flags.border?.includes(entry.border!) ?? true) &&
    (entry.varying ?? flags.sigma?.some((sigma) =>
      sigmaName(sigmasOf(sigma)) === sigmaName(entry)
    ) ?? true);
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
  const given = configOf(flags);
  if (!baseline.settings) throw new InputError("The baseline holds no cases.");
  // Plug-ins are never taken from a baseline: they are code.
  const images = baseline.settings.images.filter((name) => fixtureNamed(name) ?? statOf(name));
  const settings = { ...baseline.settings, images, ...given };
  const head = await lenientSuite(settings, { CATALOGUE, ON_DEMAND });
  requireKnownNames(
    { ...given, gate: { ...given.gate, accept: [] } },
    head,
    [...base.quality, ...base.timing].map(({ filter }) => filter),
  );
  return { ...head, base };
}
