/**
 * What the steps that change a module share: looking ids up, decorating them, and rewriting code.
 *
 * @module
 */
import { range } from "../../../support/numbers.ts";
import { Op } from "./codes.ts";
import {
  constantId,
  declare,
  firstFunctionIndex,
  type Instruction,
  instructionsOf,
  newId,
  remove,
  type SpirvModule,
  typeId,
} from "./module.ts";

/** Adds an instruction that has a result, ahead of the one being rewritten, and gives its id. */
export type Emit = (opcode: number, type: number, ...operands: number[]) => number;

const ANNOTATIONS: number[] = [Op.Name, Op.MemberName, Op.Decorate, Op.MemberDecorate];

/** Whether an instruction declares a type. */
export function isType({ opcode }: Instruction): boolean {
  return opcode >= Op.TypeVoid && opcode <= Op.TypeFunction;
}

/** The instruction that declares a type. */
export function typeNamed(module: SpirvModule, id: number): Instruction {
  return module.instructions.find((type) => isType(type) && type.operands[0] === id)!;
}

/** The instruction whose result is a constant, a variable or a computed value. */
export function definitionOf(module: SpirvModule, id: number): Instruction | undefined {
  const types = new Set(module.instructions.filter(isType).map(({ operands }) => operands[0]));
  // Names, decorations and types may start with a type's id too.
  return module.instructions.find((instruction) =>
    instruction.operands[1] === id && types.has(instruction.operands[0]) &&
    !isType(instruction) && !ANNOTATIONS.includes(instruction.opcode)
  );
}

/** The id of a value's type. */
export function typeOfValue(module: SpirvModule, id: number): number {
  return definitionOf(module, id)!.operands[0]!;
}

/** The id of the type that a pointer type points to. */
export function pointeeOf(module: SpirvModule, pointerType: number): number {
  return typeNamed(module, pointerType).operands[2]!;
}

/** The variables of some storage classes. */
export function variablesIn(module: SpirvModule, ...classes: number[]): Instruction[] {
  return instructionsOf(module, Op.Variable).filter(({ operands }) =>
    classes.includes(operands[2]!)
  );
}

/** The first number that a decoration gives an id, if it has that decoration. */
export function decorationOf(
  module: SpirvModule,
  id: number,
  decoration: number,
): number | undefined {
  return instructionsOf(module, Op.Decorate)
    .find(({ operands }) => operands[0] === id && operands[1] === decoration)?.operands[2];
}

/** Adds a decoration, after the others. */
export function annotate(module: SpirvModule, opcode: number, operands: number[]): void {
  module.instructions.splice(module.instructions.findIndex(isType), 0, { opcode, operands });
}

/** Gives an id a decoration, in place of any of that kind that it has. */
export function decorate(
  module: SpirvModule,
  id: number,
  decoration: number,
  ...values: number[]
): void {
  remove(
    module,
    ({ opcode, operands }) =>
      opcode === Op.Decorate && operands[0] === id && operands[1] === decoration,
  );
  annotate(module, Op.Decorate, [id, decoration, ...values]);
}

/** Declares a variable at module scope, and gives its id. */
export function declareVariable(module: SpirvModule, type: number, storageClass: number): number {
  const pointer = typeId(module, Op.TypePointer, [storageClass, type]);
  const id = newId(module);
  declare(module, { opcode: Op.Variable, operands: [pointer, id, storageClass] });
  return id;
}

/** Declares that a module needs a capability. */
export function requireCapability(module: SpirvModule, capability: number): void {
  module.instructions.unshift({ opcode: Op.Capability, operands: [capability] });
}

/** Declares an unsigned constant, and gives its id. */
export function uintConstant(module: SpirvModule, value: number): number {
  return constantId(module, typeId(module, Op.TypeInt, [32, 0]), value);
}

/** The type of `size` scalars, which is the scalar's own if there is one. */
export function vectorType(module: SpirvModule, scalar: number, size: number): number {
  return size === 1 ? scalar : typeId(module, Op.TypeVector, [scalar, size]);
}

/** How many components a scalar or vector type has. */
export function componentCount(module: SpirvModule, type: number): number {
  const { opcode, operands } = typeNamed(module, type);
  return opcode === Op.TypeVector ? operands[2]! : 1;
}

/** The types of a struct's members, or of each of an array's elements. */
export function partTypes(module: SpirvModule, type: number): number[] {
  const { opcode, operands: [, ...parts] } = typeNamed(module, type);
  if (opcode !== Op.TypeArray) return parts;
  return range(definitionOf(module, parts[1]!)!.operands[2]!).map(() => parts[0]!);
}

/**
 * Offers each instruction of a module's functions to `rewrite`, which gives the instructions that
 * replace it, or nothing to keep it. They keep its place in the author's file.
 */
export function rewriteCode(
  module: SpirvModule,
  rewrite: (instruction: Instruction, emit: Emit) => Instruction[] | undefined,
): void {
  const code: Instruction[] = [];
  for (const instruction of module.instructions.slice(firstFunctionIndex(module))) {
    const { place } = instruction;
    const emit: Emit = (opcode, type, ...operands) => {
      const result = newId(module);
      code.push({ opcode, operands: [type, result, ...operands], place });
      return result;
    };
    const replacements = rewrite(instruction, emit) ?? [instruction];
    code.push(...replacements.map((replacement) => ({ ...replacement, place })));
  }
  module.instructions = [...module.instructions.slice(0, firstFunctionIndex(module)), ...code];
}
