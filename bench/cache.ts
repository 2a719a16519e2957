/**
 * Exact references that are slow to compute, kept on disk under a hash of all that they depend on.
 * A cache that is missing, damaged or read-only costs time and nothing else.
 *
 * @module
 */
import { createHash } from "node:crypto";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Image } from "../image/image.ts";
import { writeAtomically } from "../support/files.ts";

const MAX_BYTES = 512 * 2 ** 20;
const ENTRY = /^[0-9a-f]{64}\.reference$/;
const CHECKSUM_BYTES = 32;

type Part = string | Float32Array | Float64Array;

function cacheFolder(): string {
  const home = Deno.env.get("XDG_CACHE_HOME") || Deno.env.get("LOCALAPPDATA");
  return Deno.env.get("BLURBENCH_CACHE") || join(home || join(homedir(), ".cache"), "blurbench");
}

function hashOf(parts: readonly (Part | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

/** What `compute` makes of `input`, in float64. `key` is everything else that decides it. */
export function cachedImage(input: Image, key: readonly Part[], compute: () => Image): Image {
  const { width, height } = input;
  const name = `${hashOf([`${width}`, input.data, ...key])}.reference`;
  const stored = quietly(() => Deno.readFileSync(join(cacheFolder(), name)));
  const body = stored?.slice(CHECKSUM_BYTES);
  if (body && stored!.subarray(0, CHECKSUM_BYTES).toHex() === hashOf([name, body])) {
    return { width, height, data: new Float64Array(body.buffer) };
  }
  const image = compute();
  quietly(() => store(name, new Uint8Array(Float64Array.from(image.data).buffer)));
  return image;
}

/** Adds an entry, and drops the oldest ones that no longer fit. */
function store(name: string, body: Uint8Array): void {
  if (body.length > MAX_BYTES / 2) return;
  const [folder, file] = [cacheFolder(), new Uint8Array(CHECKSUM_BYTES + body.length)];
  file.setFromHex(hashOf([name, body]));
  file.set(body, CHECKSUM_BYTES);
  writeAtomically(join(folder, name), file);
  const entries = [...Deno.readDirSync(folder)].filter((entry) => ENTRY.test(entry.name))
    .map((entry) => join(folder, entry.name))
    .map((path) => ({ path, ...Deno.statSync(path) }))
    .sort((a, b) => Number(b.mtime) - Number(a.mtime));
  let held = 0;
  for (const { path, size } of entries) if ((held += size) > MAX_BYTES) Deno.removeSync(path);
}

function quietly<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
