import type { z } from "zod";
import { InputError, messageOf } from "./errors.ts";
import { writeAtomically } from "./files.ts";
import { readText } from "./text.ts";

const MAX_JSON_BYTES = 256 * 2 ** 20;

/** Reads a JSON file. */
export function readJson(path: string): unknown {
  const text = readText(path, MAX_JSON_BYTES);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`Cannot read "${path}": it is not valid JSON (${messageOf(error)}).`);
  }
}

/** Where a stored value came from and what it should be. */
export interface Stored {
  path: string;
  /** Such as "results file". */
  kind: string;
  /** The newest `schemaVersion` that this release reads. */
  version: number;
}

/** Checks a stored value against its schema, and names the first thing that is wrong. */
export function parseStored<T>(value: unknown, schema: z.ZodType<T>, stored: Stored): T {
  const found = (value as { schemaVersion?: unknown } | null)?.schemaVersion;
  if (typeof found === "number" && found > stored.version) {
    throw new InputError(
      `Cannot read "${stored.path}": it has schema version ${found}, and this blurbench reads up ` +
        `to ${stored.version}. Upgrade to a newer blurbench.`,
    );
  }
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0]!;
  const place = issue.path.length > 0 ? `at ${issue.path.join(".")}: ` : "";
  throw new InputError(`"${stored.path}" is not a valid ${stored.kind}: ${place}${issue.message}.`);
}

/** Writes JSON atomically, with each list of numbers on one line. */
export function writeJson(path: string, value: unknown): void {
  const text = JSON.stringify(value, null, 2)
    .replace(/\[\n[-+\d.e,\s]+\]/g, (list) => list.replace(/\s+/g, "").replaceAll(",", ", "));
  writeAtomically(path, `${text}\n`);
}
