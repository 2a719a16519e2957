import { dirname, join, resolve } from "node:path";
import { InputError } from "../../support/errors.ts";
import { foldersAbove, statOf } from "../files.ts";
import { readText } from "../text.ts";
import { linesOf, MAX_SOURCE_BYTES, type SourceLine } from "./source/lines.ts";

export { linesOf, MAX_SOURCE_BYTES, type SourceLine };

/** A shader with each `#include` in place, once. A package's file is found in `node_modules`. */
export function readWithIncludes(path: string, seen = new Set<string>()): SourceLine[] {
  if (seen.has(resolve(path))) return [];
  seen.add(resolve(path));
  const text = readText(path, MAX_SOURCE_BYTES).replace(
    /\/\*[^]*?\*\/|\/\/.*/g,
    (comment) => comment.replace(/[^\r\n]/g, " "),
  );
  return linesOf(text, path).flatMap((line) => {
    const name = /^\s*#\s*include\s*["<]([^">]+)[">]/.exec(line.text)?.[1];
    if (name === undefined) return line;
    const places = [join(dirname(path), name)];
    for (const folder of foldersAbove(resolve(path))) {
      places.push(join(folder, "node_modules", name));
    }
    const found = places.find((place) => statOf(place)?.isFile);
    if (!found) {
      throw new InputError(
        `${line.place}: there is no "${name}" to include, beside it or in node_modules.`,
      );
    }
    return readWithIncludes(found, seen);
  });
}
