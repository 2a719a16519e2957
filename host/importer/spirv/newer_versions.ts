/**
 * Brings a module down to SPIR-V 1.3, the last version that Tint reads.
 *
 * @module
 */
import { range } from "../../../support/numbers.ts";
import { ExecutionMode, Op } from "./codes.ts";
import {
  componentCount,
  definitionOf,
  type Emit,
  partTypes,
  rewriteCode,
  typeOfValue,
  vectorType,
} from "./edit.ts";
import { instructionsOf, type SpirvModule } from "./module.ts";

const VERSION_1_3 = 0x10300;

/** Rewrites what compilers emit only for later versions. Specialisation constants must be frozen. */
export function lowerNewerVersions(module: SpirvModule): void {
  if (module.version <= VERSION_1_3) return;
  module.version = VERSION_1_3;
  for (const mode of instructionsOf(module, Op.ExecutionModeId)) {
    const [entry = 0, kind, ...sides] = mode.operands;
    if (kind !== ExecutionMode.LocalSizeId) continue;
    mode.opcode = Op.ExecutionMode;
    mode.operands = [
      entry,
      ExecutionMode.LocalSize,
      ...sides.map((id) => definitionOf(module, id)!.operands[2]!),
    ];
  }

  const copied = (emit: Emit, value: number, from: number, to: number): number => {
    if (from === to) return value;
    const targets = partTypes(module, to);
    const parts = partTypes(module, from).map((type, index) =>
      copied(emit, emit(Op.CompositeExtract, type, value, index), type, targets[index]!)
    );
    return emit(Op.CompositeConstruct, to, ...parts);
  };
  rewriteCode(module, ({ opcode, operands }, emit) => {
    const [type = 0, result = 0, first = 0] = operands;
    if (opcode === Op.TerminateInvocation) return [{ opcode: Op.Kill, operands: [] }];
    if (opcode === Op.CopyLogical) {
      const copy = copied(emit, first, typeOfValue(module, first), type);
      return [{ opcode: Op.CopyObject, operands: [type, result, copy] }];
    }
    if (opcode !== Op.Select) return undefined;
    // Before 1.4, a choice between vectors needs a condition for each component.
    const size = componentCount(module, type);
    const conditionType = typeOfValue(module, first);
    if (componentCount(module, conditionType) === size) return undefined;
    const conditions = emit(
      Op.CompositeConstruct,
      vectorType(module, conditionType, size),
      ...range(size).map(() => first),
    );
    return [{ opcode, operands: operands.with(2, conditions) }];
  });
}
