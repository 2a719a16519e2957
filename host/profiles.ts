/**
 * Finds the profiles that a user names: built-in ones, and files.
 *
 * @module
 */
import { BUILT_IN_PROFILES } from "../bench/predict/built_in.ts";
import { type Profile, PROFILE_VERSION, profileSchema } from "../bench/predict/profile.ts";
import { InputError } from "../support/errors.ts";
import { isEqual, parseStored } from "../support/json.ts";
import { didYouMean } from "../support/suggest.ts";
import { statOf } from "./files.ts";
import { readJson } from "./json.ts";

/** The name that asks for no predictions. */
const NONE = "none";

/** The built-in profiles' names, as a list in words. */
export const PROFILE_NAMES: string = BUILT_IN_PROFILES.map(({ name }) => name).join(", ");

/** Whether a profile is named by its file, which is told by a dot or a slash. */
export function isProfileFile(name: string): boolean {
  return !builtInNamed(name) && /[./\\]/.test(name);
}

function builtInNamed(typed: string): Profile | undefined {
  return BUILT_IN_PROFILES.find(({ name }) => name === typed.trim().toLowerCase());
}

/** A built-in profile by its name, or the one in a file. */
export function loadProfile(nameOrPath: string): Profile {
  const builtIn = builtInNamed(nameOrPath);
  if (builtIn) return builtIn;
  if (isProfileFile(nameOrPath) || statOf(nameOrPath)?.isFile) {
    const stored = { path: nameOrPath, kind: "profile", version: PROFILE_VERSION };
    return parseStored(readJson(nameOrPath), profileSchema, stored);
  }
  const suggestion = didYouMean(nameOrPath, BUILT_IN_PROFILES.map(({ name }) => name));
  throw new InputError(
    `Unknown profile "${nameOrPath}".${suggestion} The built-in ones are ${PROFILE_NAMES}, ` +
      "and `blurbench profile --out FILE` measures your own.",
  );
}

/** Each profile once. Results tell profiles apart by name, so two that differ cannot share one. */
export function loadProfiles(namesOrPaths: readonly string[]): Profile[] {
  const byName = new Map<string, { given: string; profile: Profile }>();
  for (const given of namesOrPaths.filter((name) => name !== NONE)) {
    const profile = loadProfile(given);
    const other = byName.getOrInsert(profile.name, { given, profile });
    if (isEqual(other.profile, profile)) continue;
    throw new InputError(
      `The profiles "${other.given}" and "${given}" differ, but are both named "${profile.name}". ` +
        'Change "name" in one file.',
    );
  }
  return [...byName.values()].map(({ profile }) => profile);
}
