import { parse, type ParseError, printParseErrorCode, visit } from "jsonc-parser";
import type { z } from "zod";
import { InputError, messageOf } from "./errors.ts";
import { writeAtomically } from "./files.ts";
import { didYouMean } from "./suggest.ts";
import { readText } from "./text.ts";

const MAX_JSON_BYTES = 256 * 2 ** 20;

/** Reads a JSON file, which may have comments and trailing commas. */
export function readJson(path: string): unknown {
  const text = readText(path, MAX_JSON_BYTES);
  try {
    return parseJson(text);
  } catch (error) {
    throw new InputError(`Cannot read "${path}": it is not valid JSON (${messageOf(error)}).`);
  }
}

function parseJson(text: string): unknown {
  function fault(offset: number, what: string): Error {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    return new Error(`line ${lines.length}, column ${lines.at(-1)!.length + 1}: ${what}`);
  }
  const errors: ParseError[] = [];
  const value = parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) {
    const { error, offset, length } = errors[0];
    const what = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&").toLowerCase();
    const found = text.slice(offset, offset + Math.min(length, 30));
    throw fault(offset, `${what}, at ${found || "the end of the file"}`);
  }
  // A parser would drop the first of two equal keys, and __proto__, without a word.
  const objects: Set<string>[] = [];
  visit(text, {
    onObjectBegin: () => void objects.push(new Set()),
    onObjectEnd: () => void objects.pop(),
    onObjectProperty(key, offset) {
      if (key === "__proto__") throw fault(offset, `"${key}" cannot be a key`);
      if (objects.at(-1)!.has(key)) throw fault(offset, `the key "${key}" is given twice`);
      objects.at(-1)!.add(key);
    },
  });
  return value;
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
  const parsed = schema.safeParse(value, { error: unknownKeyMessage });
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues.find(({ code }) => code === "unrecognized_keys") ??
    parsed.error.issues[0]!;
  const place = issue.path.length > 0 ? `at ${issue.path.join(".")}: ` : "";
  const message = issue.message.replace(/[^.?]$/, "$&.");
  throw new InputError(`"${stored.path}" is not a valid ${stored.kind}: ${place}${message}`);
}

function unknownKeyMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== "unrecognized_keys") return undefined;
  const known = Object.keys((issue.inst as z.ZodObject).shape).filter((key) => key !== "$schema");
  const [key = ""] = issue.keys;
  return `unknown key "${key}".${didYouMean(key, known) || ` The keys are ${known.join(", ")}.`}`;
}

/** Writes JSON atomically, with each list of numbers on one line. */
export function writeJson(path: string, value: unknown): void {
  const text = JSON.stringify(value, null, 2)
    .replace(/\[\n[-+\d.e,\s]+\]/g, (list) => list.replace(/\s+/g, "").replaceAll(",", ", "));
  writeAtomically(path, `${text}\n`);
}
