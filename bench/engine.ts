/**
 * The part of blurbench that a gate on blurbench's own repository loads twice: from the base and
 * from the working tree. Old commits are loaded through this file, so keep its path and exports.
 *
 * @module
 */
export { CATALOGUE, ON_DEMAND } from "../filters/catalogue.ts";
export { prepare } from "../gpu/executor.ts";
