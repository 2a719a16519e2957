import { parse, type ParseError, printParseErrorCode, visit } from "jsonc-parser";
import type { z } from "zod";
import { InputError } from "./errors.ts";
import { didYouMean } from "./suggest.ts";

/** Parses JSON, which may have comments and trailing commas. An error has its line. */
export function parseJson(text: string): unknown {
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

/** Whether two values of JSON or typed arrays are equal, whatever the order of their keys. */
export function isEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return Object.is(a, b);
  if (ArrayBuffer.isView(a) && ArrayBuffer.isView(b)) {
    const [first, second] = [a, b] as Float32Array[];
    return first!.length === second!.length &&
      first!.every((value, at) => Object.is(value, second![at]));
  }
  return Array.isArray(a) === Array.isArray(b) && Object.keys(a).length === Object.keys(b).length &&
    Object.entries(a).every(([key, value]) => isEqual(value, Reflect.get(b, key)));
}
