/**
 * Bases: whole results, to which the runs that follow are stored as patches.
 *
 * @module
 */
import { createHash } from "node:crypto";
import { gunzipSync } from "node:zlib";
import { patchBetween } from "../../bench/history/patch.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { MAX_RUN_BYTES, type Store } from "./store.ts";

/** A base, as JSON that has been parsed. */
export interface Base {
  path: string;
  results: unknown;
  /** Of its JSON, in characters. */
  length: number;
}

/** How many of the latest bases a run is tried against, so that a few suites can take turns. */
export const RECENT_BASES = 4;
/** A patch above this share of its base soon costs more, run after run, than a new base does once. */
const MAX_PATCH_SHARE = 1 / 32;
/** What is new in every run. A new base would save none of it, so it does not count in a patch. */
const FRESH_KEYS = ["environment", "timeMs"];
/** How many parsed bases a reader keeps. */
const CACHED_BASES = 16;

/** Names results by their compact JSON. */
export function hashOf(json: string | Uint8Array): string {
  return createHash("sha256").update(json).digest("hex").slice(0, 16);
}

/** The shortest patch to `results` from one of `bases`, unless the run is better made a base. */
export function shortestPatch(
  bases: readonly Base[],
  results: unknown,
): { base: Base; patch: unknown } | undefined {
  return bases.map((base) => {
    const patch = patchBetween(base.results, results);
    const json = JSON.stringify(patch, (key, part) => FRESH_KEYS.includes(key) ? undefined : part);
    return { base, patch, length: json.length };
  }).filter(({ base, length }) => length <= MAX_PATCH_SHARE * base.length)
    .sort((a, b) => a.length - b.length)[0];
}

/** Reads a store's bases, and keeps those that were used last. */
export function baseReader(store: Store): (path: string) => Promise<Base> {
  const cache = new Map<string, Base>();
  return async (path) => {
    const base = cache.get(path) ?? await readBase(store, path);
    cache.delete(path);
    cache.set(path, base);
    if (cache.size > CACHED_BASES) cache.delete(cache.keys().next().value!);
    return base;
  };
}

async function readBase(store: Store, path: string): Promise<Base> {
  try {
    if (!store.paths.includes(path)) throw new Error("it is missing");
    const bytes = gunzipSync(await store.read(path), { maxOutputLength: MAX_RUN_BYTES });
    if (!path.endsWith(`-${hashOf(bytes)}.json.gz`)) throw new Error("it has been changed");
    const text = new TextDecoder().decode(bytes);
    return { path, results: JSON.parse(text), length: text.length };
  } catch (error) {
    throw new InputError(
      `Cannot read the base "${store.label(path)}" (${messageOf(error)}). ` +
        "Restore it: runs are stored as changes to it.",
    );
  }
}
