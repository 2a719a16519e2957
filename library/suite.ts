/**
 * From a function's arguments to a suite, by the config's own parsers.
 *
 * @module
 */
import type { z } from "zod";
import type { Suite } from "../bench/run/suite.ts";
import { type Config, configSchema } from "../config/config.ts";
import { suiteOf } from "../config/suite.ts";
import { PHOTOGRAPH_FILES, PHOTOGRAPHS } from "../fixtures/photographs.ts";
import { isMapFile } from "../fixtures/scenes.ts";
import { fixtureNamed } from "../fixtures/standard.ts";
import { isProfileFile } from "../host/profiles.ts";
import { findShape } from "../image/shapes.ts";
import { parseStored } from "../support/json.ts";
import { pathFrom, suiteFilters } from "./filters.ts";
import { type Need, requirePermissions, toRead, toReadPackage } from "./permissions.ts";

/** The config's keys that `BlurOptions` has. */
export const blurOptionsSchema = configSchema.pick({
  sigma: true,
  images: true,
  size: true,
  border: true,
  format: true,
  intermediate: true,
  rounding: true,
  truncate: true,
  shape: true,
  linear: true,
  budget: true,
});

/** The options that are lists in a config, where a caller may give one value alone. */
const LISTS = ["sigma", "images", "size", "scenes", "profile"];

/** Checks the `options` of `caller`, and names the first that is wrong. */
export function parseOptions<T>(caller: string, options: unknown, schema: z.ZodType<T>): T {
  const isObject = typeof options === "object" && options !== null && !Array.isArray(options);
  const asConfig = isObject
    ? Object.fromEntries(Object.entries(options).map(([key, value]) => [key, spelt(key, value)]))
    : options;
  const stored = { path: "options", kind: `argument of ${caller}()`, version: Infinity };
  return parseStored(asConfig, schema, stored);
}

/** An option's value, as a config would spell it. */
function spelt(key: string, value: unknown): unknown {
  if (value === undefined || !LISTS.includes(key)) return pathFrom(value);
  return [value].flat().map((item) => {
    if (key === "sigma" && Array.isArray(item)) return item.join("x");
    const { width, height } = Object(item);
    return key === "size" && (width ?? height) !== undefined
      ? `${width}x${height}`
      : pathFrom(item);
  });
}

/** What loading some images needs. */
export function needsOfImages(images: readonly string[]): Need[] {
  return images.flatMap((image) => {
    const fixture = fixtureNamed(image);
    if (!fixture) return toRead(image);
    const isOnDisk = PHOTOGRAPHS.includes(fixture) && !PHOTOGRAPH_FILES.has(fixture);
    return isOnDisk ? toReadPackage("load the standard images") : [];
  });
}

/** What reading every file that some settings name needs. */
export function needsOf({ images = [], shape, scenes = [], profile = [] }: Config): Need[] {
  const mask = shape && !findShape(shape) ? [shape] : [];
  const files = [...mask, ...scenes.filter(isMapFile), ...profile.filter(isProfileFile)];
  return [...needsOfImages(images), ...files.map(toRead)];
}

/** The suite of some filters under some settings. No `blurbench.json` is read. */
export async function suiteFor(caller: string, given: unknown, settings: Config): Promise<Suite> {
  requirePermissions(caller, needsOf(settings));
  const filters = await suiteFilters(caller, given);
  return await suiteOf({ ...settings, filters: filters.map(({ id }) => id) }, filters);
}
