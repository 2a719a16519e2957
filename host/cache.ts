/**
 * Exact references that are slow to compute, kept on disk under a hash of all that they depend on.
 * A cache that is missing, damaged or read-only costs time and nothing else.
 *
 * @module
 */
import { createHash } from "node:crypto";
import { homedir } from "node:os";
import { join } from "node:path";
import type { CacheKey } from "../support/platform.ts";
import { writeAtomically } from "./files.ts";

const MAX_BYTES = 512 * 2 ** 20;
const ENTRY = /^[0-9a-f]{64}\.reference$/;
const CHECKSUM_BYTES = 32;

function cacheFolder(): string {
  const home = Deno.env.get("XDG_CACHE_HOME") || Deno.env.get("LOCALAPPDATA");
  return Deno.env.get("BLURBENCH_CACHE") || join(home || join(homedir(), ".cache"), "blurbench");
}

function hashOf(parts: readonly (CacheKey | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

/** What `compute` gives, from the disk if it is there. */
export function cached(key: readonly CacheKey[], compute: () => Float64Array): Float64Array {
  const name = `${hashOf(key)}.reference`;
  const stored = quietly(() => load(name));
  if (stored) return stored;
  const values = compute();
  quietly(() => store(name, new Uint8Array(values.buffer)));
  return values;
}

/** An entry's values, unless its checksum is wrong. */
function load(name: string): Float64Array | undefined {
  const file = Deno.readFileSync(join(cacheFolder(), name));
  const checksum = file.subarray(0, CHECKSUM_BYTES).toHex();
  const body = file.slice(CHECKSUM_BYTES);
  return checksum === hashOf([name, body]) ? new Float64Array(body.buffer) : undefined;
}

/** Adds an entry, and drops the oldest ones that no longer fit. */
function store(name: string, body: Uint8Array): void {
  if (body.length > MAX_BYTES / 2) return;
  const folder = cacheFolder();
  const file = new Uint8Array(CHECKSUM_BYTES + body.length);
  file.setFromHex(hashOf([name, body]));
  file.set(body, CHECKSUM_BYTES);
  writeAtomically(join(folder, name), file);
  const newestFirst = [...Deno.readDirSync(folder)].filter((entry) => ENTRY.test(entry.name))
    .map((entry) => join(folder, entry.name))
    .map((path) => ({ path, ...Deno.statSync(path) }))
    .sort((a, b) => Number(b.mtime) - Number(a.mtime));
  let totalBytes = 0;
  for (const { path, size } of newestFirst) {
    totalBytes += size;
    if (totalBytes > MAX_BYTES) Deno.removeSync(path);
  }
}

function quietly<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
