/**
 * Reads a shader from a file, or from a string in a JavaScript module.
 *
 * @module
 */
import { dirname, isAbsolute, join } from "node:path";
import { statOf } from "../../files.ts";
import { readText } from "../../text.ts";
import { noteRead } from "../digest.ts";
import { stringInModule } from "./javascript/strings.ts";
import { linesOf, MAX_SOURCE_BYTES, type SourceLine, textOf } from "./lines.ts";

const MODULE_REFERENCE = /^(.*\.(?:[cm]?js|m?ts))(?:#([^/\\]*))?$/is;

/** A reference's file and, if that is a JavaScript module, what follows the `#`. */
export function splitReference(reference: string): { file: string; member?: string } {
  const [, file, member = ""] = MODULE_REFERENCE.exec(reference) ?? [];
  return file ? { file, member } : { file: reference };
}

/** Where a file that the file at `path` names is. */
export function pathBeside(path: string, file: string): string {
  return isAbsolute(file) ? file : join(dirname(path), file);
}

/** The lines of a file, or of `module.js#Export.member`, as they are written. */
export function readShaderLines(reference: string): SourceLine[] {
  const { file, member } = splitReference(reference);
  if (member !== undefined) return stringInModule(file, member);
  const stat = statOf(file);
  const text = stat?.isFile && stat.size === 0 ? "" : readText(file, MAX_SOURCE_BYTES);
  noteRead(file);
  return linesOf(text, file);
}

/** The text of a file, or of `module.js#Export.member`, as it is written. */
export function readShaderText(reference: string): string {
  return textOf(readShaderLines(reference));
}
