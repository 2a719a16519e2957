/**
 * Suites for a gate. A filter or plug-in that is missing is for the gate to judge, so here it is
 * not an error.
 *
 * @module
 */
import type { Suite } from "../../bench/run/suite.ts";
import type { Config } from "../../config/config.ts";
import { suiteOf } from "../../config/suite.ts";
import { CATALOGUE, matchesId, selectFilters } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { joinFilters, loadPlugin } from "../../host/plugins.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import type { Engine } from "./engines.ts";

/** One side's suite, less what could not be loaded. */
export interface LenientSuite {
  suite: Suite;
  /** Why any of its plug-ins did not load. */
  problems: string[];
  /** Every filter that it could have named. */
  known: Filter[];
}

/** The suite of some settings, with an engine's built-in filters. */
export async function lenientSuite(
  settings: Config,
  // An older commit has no filters on demand.
  { CATALOGUE: builtIn, ON_DEMAND: onDemand = [] }: Omit<Engine, "prepare">,
): Promise<LenientSuite> {
  const problems: string[] = [];
  async function tryPlugin(path: string): Promise<Filter[]> {
    try {
      return await loadPlugin(path);
    } catch (error) {
      problems.push(messageOf(error));
      return [];
    }
  }
  const loaded = await Promise.all((settings.plugins ?? []).map(tryPlugin));
  const known = joinFilters(builtIn, loaded.flat());
  const filters = settings.filters?.filter((pattern) =>
    [...known, ...onDemand].some(({ id }) => matchesId(pattern, id))
  );
  const defaults = { onDemand, usualImages: DEFAULTS.gate.images };
  const suite = await suiteOf({ ...settings, filters }, known, defaults);
  return { suite, problems, known };
}

/**
 * Refuses a name that neither side knows, which is a typing mistake, and a plug-in that does not
 * load, unless a filter of the base's went with it: that is a regression.
 */
export function requireKnownNames(
  settings: Config,
  head: LenientSuite,
  baseIds: readonly string[],
): void {
  if (head.problems.length > 0) {
    const keepsEveryFilter = baseIds
      .every((id) => head.suite.filters.some((filter) => filter.id === id));
    if (keepsEveryFilter) throw new InputError(head.problems[0]);
    return;
  }
  const { filters: thresholds = {}, accept = [] } = settings.gate ?? {};
  const patterns = [
    ...settings.filters ?? [],
    ...Object.keys(thresholds),
    ...accept.map(({ filter }) => filter),
  ];
  const notInBase = patterns.filter((pattern) => !baseIds.some((id) => matchesId(pattern, id)));
  // It throws for a pattern that matches nothing, and suggests a name.
  selectFilters(notInBase, [...CATALOGUE, ...head.known]);
}
