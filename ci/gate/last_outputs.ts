/**
 * Clears the last comparison's files before the next begins. However that one ends, a reader or an
 * upload step then cannot take an earlier "Passed" for its answer.
 *
 * @module
 */
import { dirname, resolve } from "node:path";
import { parse } from "jsonc-parser";
import { configPath } from "../../config/config.ts";
import { readStart, statOf } from "../../host/files.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError, messageOf } from "../../support/errors.ts";

/** Each file of a comparison, with how it starts if blurbench wrote it. */
const SIGNATURES: Record<string, RegExp> = {
  "comparison.json": /^\{\s*"schemaVersion":\s*\d+,\s*"passed":/,
  "summary.md": /^## \S+ blurbench · /,
  "junit.xml": /^<\?xml[^>]*>\s*<testsuites name="blurbench"/,
  "comparison.html": /^<!DOCTYPE html>[^]*(<title>[^<]*blurbench|"generator" content="blurbench)/,
};
const SIGNATURE_BYTES = 4096;

/** Removes the files that an earlier `gate` or `compare` wrote where these flags would write. */
export function removeLastOutputs(flags: { out?: string; config?: string }): void {
  const out = flags.out ?? configuredOut(flags.config) ?? DEFAULTS.out;
  for (const [name, signature] of Object.entries(SIGNATURES)) {
    const path = resolve(out, name);
    if (!statOf(path)?.isFile) continue;
    try {
      const start = new TextDecoder().decode(readStart(path, SIGNATURE_BYTES));
      if (signature.test(start)) Deno.removeSync(path);
    } catch (error) {
      throw new InputError(`Cannot write "${path}": ${messageOf(error)}. Choose another --out.`);
    }
  }
}

/** A config's `out`, as far as it can be made out, even if the rest of the file is wrong. */
function configuredOut(named?: string): string | undefined {
  const path = configPath(named);
  if (path === undefined) return undefined;
  try {
    const out = parse(Deno.readTextFileSync(path))?.out;
    return typeof out === "string" ? resolve(dirname(path), out) : undefined;
  } catch {
    // The command reads the config next, and says what is wrong with it.
    return undefined;
  }
}
