import { createHash } from "node:crypto";

/** A hash of what some files hold, in order. Where they lie is no part of it. */
export function digestOfFiles(paths: readonly string[]): string {
  return sha256(paths.map((path) => sha256(Deno.readFileSync(path))).join());
}

function sha256(data: Uint8Array | string): string {
  return createHash("sha256").update(data).digest("hex");
}

/** The lists that `filesReadBy` is filling. */
const watchers = new Set<Set<string>>();

/** Says that a shader's text depends on a file. */
export function noteRead(path: string): void {
  for (const files of watchers) files.add(path);
}

/** Every file that shaders are read from while `work` runs, in order. It must not be async. */
export function filesReadBy(work: () => void): string[] {
  const files = new Set<string>();
  watchers.add(files);
  try {
    work();
  } finally {
    watchers.delete(files);
  }
  return [...files];
}
