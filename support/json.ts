import { parse, type ParseError, printParseErrorCode, visit } from "jsonc-parser";
import type { z } from "zod";
import { InputError } from "./errors.ts";
import { didYouMean } from "./suggest.ts";

/** Parses JSON, which may have comments and trailing commas. An error has its line. */
export function parseJson(text: string): unknown {
  const errors: ParseError[] = [];
  const value = parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) {
    const { error, offset, length } = errors[0];
    // "CommaExpected" becomes "comma expected".
    const problem = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&").toLowerCase();
    const excerpt = text.slice(offset, offset + Math.min(length, 30));
    throw errorAt(text, offset, `${problem}, at ${excerpt || "the end of the file"}`);
  }
  checkKeys(text);
  return value;
}

/** Refuses the keys that a parser would drop without a word: a repeated one, and `__proto__`. */
function checkKeys(text: string): void {
  const keysOfOpenObjects: Set<string>[] = [];
  visit(text, {
    onObjectBegin() {
      keysOfOpenObjects.push(new Set());
    },
    onObjectEnd() {
      keysOfOpenObjects.pop();
    },
    onObjectProperty(key, offset) {
      const keys = keysOfOpenObjects.at(-1)!;
      if (key === "__proto__") throw errorAt(text, offset, `"${key}" cannot be a key`);
      if (keys.has(key)) throw errorAt(text, offset, `the key "${key}" is given twice`);
      keys.add(key);
    },
  });
}

function errorAt(text: string, offset: number, problem: string): Error {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return new Error(`line ${lines.length}, column ${lines.at(-1)!.length + 1}: ${problem}`);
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
  const version = (value as { schemaVersion?: unknown } | null)?.schemaVersion;
  if (typeof version === "number" && version > stored.version) {
    throw new InputError(
      `Cannot read "${stored.path}": it has schema version ${version}, and this blurbench reads up ` +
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

/** Whether two values of JSON or typed arrays are equal, whatever the order of their keys. */
export function isEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return Object.is(a, b);
  if (ArrayBuffer.isView(a) && ArrayBuffer.isView(b)) {
    const first = a as Float32Array;
    const second = b as Float32Array;
    return first.length === second.length &&
      first.every((value, index) => Object.is(value, second[index]));
  }
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  if (Object.keys(a).length !== Object.keys(b).length) return false;
  return Object.entries(a).every(([key, value]) => isEqual(value, Reflect.get(b, key)));
}
