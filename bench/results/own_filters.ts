/**
 * Which of a run's filters are the user's.
 *
 * @module
 */
import { CATALOGUE, ON_DEMAND } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { unique } from "../../support/numbers.ts";
import { type AnyCase, casesOf, type Results } from "./results.ts";

/** The built-in filter that a case or a row measured, unless it measured one of the user's. */
export function builtInFilter(entry: Pick<AnyCase, "filter" | "family">): Filter | undefined {
  return [...CATALOGUE, ...ON_DEMAND]
    .find(({ id, family }) => id === entry.filter && family === entry.family);
}

/** The ids of the filters that came from the user, in the order of the run. */
export function ownFilterIds(results: Results): string[] {
  const oneCaseEach = new Map(casesOf(results).map((entry) => [entry.filter, entry]));
  const own = [...oneCaseEach.values()].filter((entry) => !builtInFilter(entry));
  return unique(own.map(({ filter }) => filter));
}
