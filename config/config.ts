/**
 * `blurbench.json`. Its keys are the flags of `run`, and it is read by the same parsers.
 *
 * @module
 */
import { dirname, isAbsolute, join } from "node:path";
import { z } from "zod";
import { policySchema } from "../bench/gate/policy.ts";
import { fixtureNamed } from "../fixtures/standard.ts";
import { statOf } from "../host/files.ts";
import { readJson } from "../host/json.ts";
import { isProfileFile } from "../host/profiles.ts";
import type { Border } from "../image/border.ts";
import type { Rounding } from "../image/rounding.ts";
import { findShape } from "../image/shapes.ts";
import { messageOf } from "../support/errors.ts";
import { parseStored } from "../support/json.ts";
import { isMapFile } from "../fixtures/scenes.ts";
import {
  parseBorder,
  parseFormat,
  type Parser,
  parseRounding,
  parseScene,
  parseSeconds,
  parseSigma,
  parseSigmas,
  parseSize,
  parseTruncate,
  parseVarying,
} from "./values.ts";

/** The config that is read from the working folder. */
export const CONFIG_FILE = "blurbench.json";
const CONFIG_VERSION = 1;

/** A key whose value is read by a flag's parser. */
function parsed<T>(parse: Parser<T>): z.ZodType<T, string | number> {
  return z.union([z.number(), z.string()]).transform((value, context) => {
    try {
      return parse(String(value));
    } catch (error) {
      context.addIssue(messageOf(error).replace(/\.$/, ""));
      return z.NEVER;
    }
  });
}

const names = z.array(z.string().trim().min(1));
/** A list of strings, of which a single one may stand alone. */
const oneOrMore = z.union([z.string().transform((name) => [name]), z.array(z.string()).min(1)]);

/** What a config may hold. */
export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  schemaVersion: z.literal(CONFIG_VERSION).optional(),
  plugins: names.optional(),
  filters: names.min(1).optional(),
  images: names.min(1).optional(),
  sigma: z.array(parsed(parseSigmas)).min(1).optional(),
  border: oneOrMore.pipe(z.array(parsed(parseBorder) as z.ZodType<Border, string>)).optional(),
  size: z.array(parsed(parseSize)).min(1).optional(),
  format: parsed(parseFormat).optional(),
  intermediate: parsed(parseFormat).optional(),
  rounding: oneOrMore.pipe(z.array(parsed(parseRounding) as z.ZodType<Rounding, string>))
    .optional(),
  truncate: parsed(parseTruncate).optional(),
  shape: z.string().trim().min(1).optional(),
  scenes: z.array(parsed(parseScene)).optional(),
  sceneSigma: parsed(parseSigma).optional(),
  varying: parsed(parseVarying).optional(),
  linear: z.boolean().optional(),
  artefacts: z.boolean().optional(),
  profile: oneOrMore.optional(),
  budget: parsed(parseSeconds).optional(),
  out: z.string().optional(),
  gate: policySchema.optional(),
});

/** A config, with its paths made relative to the working folder. */
export type Config = z.infer<typeof configSchema>;

/** The config that a command uses: the one named, or else the working folder's if there is one. */
export function configPath(named?: string): string | undefined {
  return named ?? (statOf(CONFIG_FILE) ? CONFIG_FILE : undefined);
}

/** Reads a config. With no path, it is empty. */
export function readConfig(path: string | undefined): Config {
  if (path === undefined) return {};
  const config = parseStored(readJson(path), configSchema, {
    path,
    kind: "config",
    version: CONFIG_VERSION,
  });
  const beside = (file: string): string => isAbsolute(file) ? file : join(dirname(path), file);
  config.plugins &&= config.plugins.map(beside);
  config.images &&= config.images.map((name) => fixtureNamed(name) ? name : beside(name));
  if (config.shape && !findShape(config.shape)) config.shape = beside(config.shape);
  config.scenes &&= config.scenes.map((scene) => isMapFile(scene) ? beside(scene) : scene);
  config.profile &&= config.profile.map((name) => isProfileFile(name) ? beside(name) : name);
  config.out &&= beside(config.out);
  return config;
}
