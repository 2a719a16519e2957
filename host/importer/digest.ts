import { createHash } from "node:crypto";

/** A hash of what some files hold, in order. Where they lie is no part of it. */
export function digestOfFiles(paths: readonly string[]): string {
  return sha256(paths.map((path) => sha256(Deno.readFileSync(path))).join());
}

function sha256(data: Uint8Array | string): string {
  return createHash("sha256").update(data).digest("hex");
}
