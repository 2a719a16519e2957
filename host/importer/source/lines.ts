import { InputError } from "../../../support/errors.ts";

/** The most that a shader or a module may hold. */
export const MAX_SOURCE_BYTES = 16 * 2 ** 20;

/** One line of a shader, and where it came from, as `file:line`. */
export interface SourceLine {
  text: string;
  place: string;
}

/** Some text's lines. */
export function linesOf(text: string, file: string): SourceLine[] {
  return text.split(/\r\n?|\n/).map((line, index) => ({
    text: line,
    place: `${file}:${index + 1}`,
  }));
}

/** Some lines as one text. */
export function textOf(lines: readonly SourceLine[]): string {
  return lines.map(({ text }) => text).join("\n");
}

/** The error for a fault in the author's source. */
export function errorAt({ place }: { place: string }, fault: string): InputError {
  return new InputError(`${place}: ${fault}`);
}
