import { Decoration, Op } from "../spirv/codes.ts";
import { annotate } from "../spirv/edit.ts";
import { instructionsOf, readSpirv, writeSpirv } from "../spirv/module.ts";

/** A decoration that says nothing new of a uniform. */
const NON_WRITABLE = 24;

/**
 * Tint takes two structs whose members have the same types and decorations for one, and loses the
 * names of the other. This gives each struct its own count of a decoration that changes nothing.
 */
export function withDistinctStructs(words: Uint32Array): Uint32Array {
  const module = readSpirv(words);
  const decorations = instructionsOf(module, Op.MemberDecorate).map(({ operands }) => operands);
  const laidOut = decorations.filter(([, , decoration]) => decoration === Decoration.Offset);
  for (const [n, struct] of [...new Set(laidOut.map(([id]) => id!))].entries()) {
    for (let count = 0; count < n; count++) {
      annotate(module, Op.MemberDecorate, [struct, 0, NON_WRITABLE]);
    }
  }
  return writeSpirv(module);
}
