/**
 * Files that hold both stages, as libretro's shader collections do.
 *
 * @module
 */
import { directiveOf } from "./conditions.ts";
import type { SourceLine } from "./lines.ts";
import { tokenRows } from "./tokens.ts";

/** How a file marks its stages: by `#pragma stage`, or by tests of `VERTEX` and `FRAGMENT`. */
export function stageMarking(lines: readonly SourceLine[]): "pragma" | "macro" | undefined {
  const directives = tokenRows(lines, "glsl").flatMap((row) => directiveOf(row) ?? []);
  const hasPragma = directives.some(({ name, rest }) =>
    name === "pragma" && rest[0]?.text === "stage" && rest[1]?.text === "vertex"
  );
  if (hasPragma) return "pragma";
  const mentions = (macro: string, names: string[]): boolean =>
    directives.some(({ name, rest }) =>
      names.includes(name) && rest.some(({ text }) => text === macro)
    );
  const isTested = ["VERTEX", "FRAGMENT"].every((macro) =>
    mentions(macro, ["if", "ifdef", "elif"]) && !mentions(macro, ["define"])
  );
  return isTested ? "macro" : undefined;
}
