/**
 * What `import … from "blurbench"` gives a plug-in inside a page.
 *
 * @module
 */

export { planStages } from "../filters/taps/chain.ts";
export { UnsupportedError } from "../support/errors.ts";

/** What stands in for a function that needs Deno, so that a module which imports it still bundles. */
function needsDeno(name: string): () => never {
  return () => {
    throw new Error(`${name} cannot run in a page: call it only if import.meta.main`);
  };
}

export const assertQuality: () => never = needsDeno("assertQuality");
export const benchFilters: () => never = needsDeno("benchFilters");
export const measure: () => never = needsDeno("measure");
export const renderReport: () => never = needsDeno("renderReport");
export const compareResults: () => never = needsDeno("compareResults");
