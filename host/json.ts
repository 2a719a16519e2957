import { InputError, messageOf } from "../support/errors.ts";
import { parseJson } from "../support/json.ts";
import { writeAtomically } from "./files.ts";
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

/** JSON as it is stored, with each list of numbers on one line. */
export function jsonText(value: unknown): string {
  const text = JSON.stringify(value, null, 2)
    .replace(/\[\n[-+\d.e,\s]+\]/g, (list) => list.replace(/\s+/g, "").replaceAll(",", ", "));
  return `${text}\n`;
}

/** Writes JSON atomically. */
export function writeJson(path: string, value: unknown): void {
  writeAtomically(path, jsonText(value));
}
