/**
 * Gives everything in a module a name that is safe in WGSL, and remembers the author's.
 *
 * @module
 */
import { Op } from "./codes.ts";
import { isType } from "./edit.ts";
import { instructionsOf, remove, type SpirvModule, textOf, wordsOf } from "./module.ts";

/** The author's name for each name in the WGSL. */
export type AuthorsNames = Map<string, string>;

/**
 * Ends each name with its id, so that none is a word that WGSL reserves, hides one of its functions
 * or is like another. A member's name ends as `memberSuffix` says.
 */
export function renameForWgsl(module: SpirvModule): AuthorsNames {
  const authorsNames: AuthorsNames = new Map();
  const names = instructionsOf(module, Op.Name, Op.MemberName);
  for (const instruction of names) {
    const isMember = instruction.opcode === Op.MemberName;
    const target = instruction.operands.slice(0, isMember ? 2 : 1);
    const name = textOf(instruction.operands.slice(target.length));
    // glslang follows a function's name with its signature.
    const stem = name.split("(")[0]!.replace(/\W/g, "_").replace(/^[_\d]+/, "") || "unnamed";
    const safeName = stem + (isMember ? memberSuffix(target[0]!, target[1]!) : `_v${target[0]}`);
    instruction.operands = [...target, ...wordsOf(safeName)];
    if (name !== "") authorsNames.set(safeName, name);
  }
  // Names go before decorations, and earlier steps may have added some after.
  remove(module, ({ opcode }) => opcode === Op.Name || opcode === Op.MemberName);
  const firstDecoration = module.instructions.findIndex((instruction) =>
    instruction.opcode === Op.Decorate || instruction.opcode === Op.MemberDecorate ||
    isType(instruction)
  );
  module.instructions.splice(firstDecoration, 0, ...names);
  return authorsNames;
}

/** How the WGSL name of a struct's member ends. */
export function memberSuffix(struct: number, member: number): string {
  return `_s${struct}m${member}`;
}

/** A text, such as a name or a compiler's message, with the author's names in place of ours. */
export function inAuthorsNames(text: string, names: AuthorsNames): string {
  // Tint calls an input `NAME_param`.
  return text.replace(/\w+/g, (word) => names.get(word.replace(/_param(_\d+)?$/, "")) ?? word);
}
