/**
 * Reads and writes SPIR-V's binary form (the SPIR-V specification, §2.3).
 *
 * @module
 */
import { Op } from "./codes.ts";

/** The first word of every module. */
export const MAGIC_NUMBER = 0x07230203;
const HEADER_WORDS = 5;

/** One instruction. */
export interface Instruction {
  opcode: number;
  /** The words after the first. Its result's type and id come first, if it has them. */
  operands: number[];
  /** The author's file and line, where the module says. */
  place?: string;
}

/** A module, as a flat list of instructions. */
export interface SpirvModule {
  version: number;
  generator: number;
  /** One more than the greatest id in use. */
  bound: number;
  instructions: Instruction[];
}

/** Splits a module's words into instructions. */
export function readSpirv(words: Uint32Array): SpirvModule {
  if (words.length < HEADER_WORDS || words[0] !== MAGIC_NUMBER) {
    throw new Error("this is not SPIR-V");
  }
  const instructions: Instruction[] = [];
  let start = HEADER_WORDS;
  while (start < words.length) {
    const end = start + (words[start]! >>> 16);
    if (end === start || end > words.length) {
      throw new Error(`the SPIR-V instruction at word ${start} is cut short`);
    }
    instructions.push({
      opcode: words[start]! & 0xffff,
      operands: [...words.subarray(start + 1, end)],
    });
    start = end;
  }
  return { version: words[1]!, generator: words[2]!, bound: words[3]!, instructions };
}

/** A module's words. */
export function writeSpirv({ version, generator, bound, instructions }: SpirvModule): Uint32Array {
  const body = instructions.flatMap(({ opcode, operands }) => [
    (operands.length + 1) << 16 | opcode,
    ...operands,
  ]);
  return Uint32Array.from([MAGIC_NUMBER, version, generator, bound, 0].concat(body));
}

/** Where a module's declarations end and its functions begin. */
export function firstFunctionIndex({ instructions }: SpirvModule): number {
  return instructions.findIndex(({ opcode }) => opcode === Op.Function);
}

/** The string that some words start with. */
export function textOf(words: readonly number[]): string {
  return new TextDecoder().decode(Uint32Array.from(words)).split("\0")[0]!;
}

/** The words of a string, which end in at least one zero byte. */
export function wordsOf(text: string): number[] {
  const bytes = new TextEncoder().encode(text);
  const words = new Uint32Array((bytes.length >> 2) + 1);
  new Uint8Array(words.buffer).set(bytes);
  return [...words];
}

/** A module's instructions with any of some opcodes. */
export function instructionsOf(module: SpirvModule, ...opcodes: number[]): Instruction[] {
  return module.instructions.filter(({ opcode }) => opcodes.includes(opcode));
}

/** Takes out the instructions that pass a test. */
export function remove(
  module: SpirvModule,
  isUnwanted: (instruction: Instruction) => boolean,
): void {
  module.instructions = module.instructions.filter((instruction) => !isUnwanted(instruction));
}

/** The name of each id that has one. */
export function namesOf({ instructions }: SpirvModule): Map<number, string> {
  const names = new Map<number, string>();
  for (const { opcode, operands: [id, ...words] } of instructions) {
    if (opcode === Op.Name) names.set(id!, textOf(words));
  }
  return names;
}

/** The ids that have a decoration. */
export function decoratedIds({ instructions }: SpirvModule, decoration: number): Set<number> {
  const decorating = instructions.filter(({ opcode, operands }) =>
    opcode === Op.Decorate && operands[1] === decoration
  );
  return new Set(decorating.map(({ operands }) => operands[0]!));
}

/** Takes an id that the module does not use yet. */
export function newId(module: SpirvModule): number {
  return module.bound++;
}

/** The id of a type. It is declared, ahead of the functions, unless the module has it. */
export function typeId(module: SpirvModule, opcode: number, operands: number[]): number {
  const known = module.instructions.find((instruction) =>
    instruction.opcode === opcode && instruction.operands.slice(1).join() === operands.join()
  );
  if (known) return known.operands[0]!;
  const id = newId(module);
  declare(module, { opcode, operands: [id, ...operands] });
  return id;
}

/** The bits of a float32. */
export function bitsOf(value: number): number {
  return new Uint32Array(Float32Array.of(value).buffer)[0]!;
}

/** Declares a constant of a 32-bit type by its bits, and gives its id. */
export function constantId(module: SpirvModule, type: number, bits: number): number {
  const id = newId(module);
  declare(module, { opcode: Op.Constant, operands: [type, id, bits] });
  return id;
}

/** Adds a type, constant or variable after all that the module declares. */
export function declare(module: SpirvModule, declaration: Instruction): void {
  module.instructions.splice(firstFunctionIndex(module), 0, declaration);
}
