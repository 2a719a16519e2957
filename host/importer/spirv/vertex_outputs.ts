/**
 * Adapts what a vertex stage tells the rasteriser.
 *
 * @module
 */
import { BuiltIn, Decoration, Op, StorageClass } from "./codes.ts";
import {
  decorationOf,
  definitionOf,
  pointeeOf,
  rewriteCode,
  uintConstant,
  variablesIn,
  vectorType,
} from "./edit.ts";
import { entryPointsOf } from "./entry_point.ts";
import { bitsOf, constantId, instructionsOf, type SpirvModule, typeId } from "./module.ts";

/** Makes each write of the point size write 1, the only value that Tint takes. Triangles ignore it. */
export function ignorePointSize(module: SpirvModule): void {
  const output = findOutput(module, BuiltIn.PointSize);
  if (!output) return;
  const pointers = output.member === undefined
    ? [output.variable]
    : instructionsOf(module, Op.AccessChain)
      .filter(({ operands: [, , base, index = 0] }) =>
        base === output.variable && definitionOf(module, index)?.operands[2] === output.member
      )
      .map(({ operands }) => operands[1]!);
  rewriteCode(module, ({ opcode, operands: [pointer = 0] }) => {
    if (opcode !== Op.Store || !pointers.includes(pointer)) return undefined;
    const one = constantId(module, typeId(module, Op.TypeFloat, [32]), bitsOf(1));
    return [{ opcode, operands: [pointer, one] }];
  });
}

/** Negates the position's y as the stage ends. Vulkan draws row 0 at y = -1, and WebGPU at y = 1. */
export function flipClipSpace(module: SpirvModule): void {
  const output = findOutput(module, BuiltIn.Position);
  if (!output) return;
  const float = typeId(module, Op.TypeFloat, [32]);
  const vector = vectorType(module, float, 4);
  const { functionId } = entryPointsOf(module)[0]!;
  let isInEntryPoint = false;
  rewriteCode(module, (instruction, emit) => {
    if (instruction.opcode === Op.Function) isInEntryPoint = instruction.operands[1] === functionId;
    if (!isInEntryPoint || instruction.opcode !== Op.Return) return undefined;
    const pointer = output.member === undefined ? output.variable : emit(
      Op.AccessChain,
      typeId(module, Op.TypePointer, [StorageClass.Output, vector]),
      output.variable,
      uintConstant(module, output.member),
    );
    const position = emit(Op.Load, vector, pointer);
    const y = emit(Op.FNegate, float, emit(Op.CompositeExtract, float, position, 1));
    const flipped = emit(Op.CompositeInsert, vector, y, position, 1);
    return [{ opcode: Op.Store, operands: [pointer, flipped] }, instruction];
  });
}

/** A built-in output, which is a variable or a member of the block `gl_PerVertex`. */
function findOutput(
  module: SpirvModule,
  builtIn: number,
): { variable: number; member?: number } | undefined {
  const listed = entryPointsOf(module)[0]!.variables;
  for (const { operands: [type = 0, variable = 0] } of variablesIn(module, StorageClass.Output)) {
    if (!listed.includes(variable)) continue;
    if (decorationOf(module, variable, Decoration.BuiltIn) === builtIn) return { variable };
    const block = pointeeOf(module, type);
    const member = instructionsOf(module, Op.MemberDecorate).find(({ operands }) =>
      operands[0] === block && operands[2] === Decoration.BuiltIn && operands[3] === builtIn
    );
    if (member) return { variable, member: member.operands[1] };
  }
  return undefined;
}
