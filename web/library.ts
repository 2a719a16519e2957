/**
 * What `import … from "blurbench"` gives a plug-in inside a page.
 *
 * @module
 */

export { planStages } from "../filters/taps/chain.ts";
export { UnsupportedError } from "../support/errors.ts";

/** A page has no files to read, so a module's own check of itself cannot run there. */
export function assertQuality(): never {
  throw new Error("assertQuality cannot run in a page: call it only if import.meta.main");
}
