/**
 * What makes a gate see less than its reader may think.
 *
 * @module
 */
import type { Policy } from "../../bench/gate/policy.ts";
import type { Profile } from "../../bench/predict/profile.ts";
import type { Suite } from "../../bench/run/suite.ts";
import type { Config } from "../../config/config.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { isEqual } from "../../support/json.ts";
import type { LenientSuite } from "./lenient_suite.ts";

/** The ids of the plug-ins that a suite measures. */
export function pluginIdsOf({ filters }: Suite): string[] {
  return filters.filter(({ plugin }) => plugin).map(({ id }) => id);
}

/** A warning for each plug-in that was loaded and is not measured. `cause` is what left it out. */
export function leftOutWarnings({ suite, known }: LenientSuite, cause: string): string[] {
  const measured = pluginIdsOf(suite);
  return known
    .filter(({ id, plugin }) => plugin && !measured.includes(id))
    .map(({ id }) => `The plug-in "${id}" was not judged, because ${cause} leaves it out.`);
}

/** What chose a suite's filters, in words, if a flag or the config did. */
export function whatChoseFilters(flags: Config, settings: Config): string | undefined {
  if (flags.filters) return "--filters";
  if (settings.filters) return `the config's "filters"`;
  return settings.shape ? "the shape" : undefined;
}

/**
 * A warning for each way in which the head's config measures less than the base's, where both sides
 * follow the head's. An image, a σ or a plug-in that was taken out shows as cases that vanished.
 */
export function narrowingWarnings(base: Suite, head: Suite): string[] {
  const changes: string[] = [];
  if (base.artefacts && !head.artefacts) changes.push("turned artefacts off, so none was judged");
  for (const rounding of base.roundings ?? []) {
    if (head.roundings?.includes(rounding)) continue;
    changes.push(`removed the rounding "${rounding}", so nothing was judged under it`);
  }
  if (head.budgetMs < base.budgetMs) {
    changes.push(`lowered the budget from ${base.budgetMs / 1000} s to ${head.budgetMs / 1000} s`);
  }
  return changes.map((change) => `This change ${change}.`);
}

/** A warning for each of the base's profiles that the change edited or removed. */
export function profileWarnings(base: readonly Profile[], head: readonly Profile[] = []): string[] {
  return base.flatMap((before) => {
    const after = head.find(({ name }) => name === before.name);
    if (!after) {
      return `This change removed the profile "${before.name}", so nothing was predicted for it.`;
    }
    if (isEqual(before, after)) return [];
    return `This change edited the profile "${before.name}". Both sides were predicted with the edited one.`;
  });
}

/** A warning for each setting of the gate, other than a tolerance, that lets more go undecided. */
export function laxerPolicyWarnings(base: Policy, head: Policy): string[] {
  const warnings: string[] = [];
  if (base.strict && !head.strict) warnings.push("This change turned strict off.");
  if (head.seconds !== undefined && head.seconds < (base.seconds ?? DEFAULTS.gate.seconds)) {
    const before = base.seconds === undefined ? "the default" : `${base.seconds} s`;
    warnings.push(`This change set the time for sampling from ${before} to ${head.seconds} s.`);
  }
  return warnings;
}
