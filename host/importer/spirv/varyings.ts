/**
 * Joins a fragment stage's inputs to a vertex stage's outputs. Direct3D matches them by semantic,
 * but its compilers number each stage's in the order written, and WebGPU matches them by number.
 *
 * @module
 */
import { InputError } from "../../../support/errors.ts";
import { Decoration, Op, StorageClass } from "./codes.ts";
import {
  componentCount,
  decorate,
  decorationOf,
  pointeeOf,
  typeNamed,
  variablesIn,
} from "./edit.ts";
import type { EntryPoint } from "./entry_point.ts";
import {
  firstFunctionIndex,
  instructionsOf,
  namesOf,
  remove,
  type SpirvModule,
  textOf,
  wordsOf,
} from "./module.ts";

/** A module, and the stage of it that runs. */
export interface Stage {
  module: SpirvModule;
  entry: EntryPoint;
}

/** An input or output that is no built-in. */
interface Varying {
  id: number;
  type: number;
  location: number;
  /** As the compiler gives it, such as `TEXCOORD0`. */
  semantic?: string;
  /** What messages call it. */
  name: string;
}

const POINTER_USES: number[] = [Op.Load, Op.AccessChain, Op.InBoundsAccessChain, Op.CopyObject];

/** Numbers the fragment stage's inputs. With no vertex stage, it may have one: the coordinate. */
export function linkVaryings(fragment: Stage, vertex: Stage | undefined): void {
  const { module } = fragment;
  const declared = varyingsOf(fragment, StorageClass.Input);
  const inputs = declared.filter(({ id }) => isRead(module, id));
  for (const input of declared) if (!inputs.includes(input)) removeInput(fragment, input.id);

  const outputs = vertex && varyingsOf(vertex, StorageClass.Output);
  for (const input of inputs) {
    if (!outputs && (inputs.length > 1 || !isCoordinate(module, input))) {
      const culprit = inputs.find((other) => !isCoordinate(module, other)) ?? inputs[1]!;
      throw new InputError(
        `only a vertex shader can say what "${culprit.name}" holds. Name it in "vertex".`,
      );
    }
    const output = outputs ? outputs.find((other) => isMatch(other, input)) : { location: 0 };
    if (!output) throw new InputError(`the vertex shader does not write "${input.name}".`);
    decorate(module, input.id, Decoration.Location, output.location);
  }
}

/** Names each of a vertex stage's inputs by its semantic, which every HLSL compiler keeps alike. */
export function nameInputsBySemantic(vertex: Stage): void {
  for (const { id, semantic } of varyingsOf(vertex, StorageClass.Input)) {
    const name = instructionsOf(vertex.module, Op.Name).find(({ operands }) => operands[0] === id);
    if (name && semantic) name.operands = [id, ...wordsOf(semantic.toUpperCase())];
  }
}

function varyingsOf({ module, entry }: Stage, storageClass: number): Varying[] {
  const names = namesOf(module);
  return variablesIn(module, storageClass).flatMap(({ operands: [pointer = 0, id = 0] }) => {
    const location = decorationOf(module, id, Decoration.Location);
    if (location === undefined || !entry.variables.includes(id)) return [];
    const stated = instructionsOf(module, Op.DecorateString)
      .find(({ operands }) => operands[0] === id && operands[1] === Decoration.UserSemantic);
    // Unless it is asked for semantics, dxc gives them only in names.
    const semantic = stated
      ? textOf(stated.operands.slice(2))
      : /^(?:in|out)\.var\.(\w+)$/.exec(names.get(id) ?? "")?.[1];
    const name = semantic ?? (names.get(id) || `location ${location}`);
    return [{ id, type: pointeeOf(module, pointer), location, semantic, name }];
  });
}

/** A semantic's case does not count, and its number is 0 if it has none. */
function isMatch(output: Varying, input: Varying): boolean {
  if (!output.semantic || !input.semantic) return output.location === input.location;
  const plain = (semantic: string): string => semantic.toUpperCase().replace(/(?<=\D)$/, "0");
  return plain(output.semantic) === plain(input.semantic);
}

function isCoordinate(module: SpirvModule, { type }: Varying): boolean {
  return componentCount(module, type) === 2 &&
    typeNamed(module, typeNamed(module, type).operands[1]!).opcode === Op.TypeFloat;
}

function isRead(module: SpirvModule, id: number): boolean {
  return module.instructions.slice(firstFunctionIndex(module)).some(({ opcode, operands }) => {
    if (POINTER_USES.includes(opcode)) return operands[2] === id;
    if (opcode === Op.CopyMemory) return operands[1] === id;
    return (opcode === Op.FunctionCall || opcode === Op.ExtInst) && operands.includes(id, 3);
  });
}

function removeInput({ module, entry }: Stage, id: number): void {
  const { instruction } = entry;
  const firstVariable = 2 + wordsOf(entry.name).length;
  instruction.operands = instruction.operands.filter((word, index) =>
    index < firstVariable || word !== id
  );
  const isListed = instructionsOf(module, Op.EntryPoint).some(({ operands }) =>
    operands.includes(id, 2)
  );
  if (isListed) return;
  const annotations: number[] = [Op.Name, Op.Decorate, Op.DecorateString];
  remove(
    module,
    ({ opcode, operands }) =>
      opcode === Op.Variable
        ? operands[1] === id
        : annotations.includes(opcode) && operands[0] === id,
  );
}
