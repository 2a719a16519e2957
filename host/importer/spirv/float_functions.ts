/**
 * Writes out the functions of floats that WGSL or Tint lacks.
 *
 * @module
 */
import { range } from "../../../support/numbers.ts";
import { GlslStd450, Op } from "./codes.ts";
import { componentCount, rewriteCode, typeOfValue, uintConstant, vectorType } from "./edit.ts";
import { type SpirvModule, typeId } from "./module.ts";

const MAGNITUDE_BITS = 0x7fffffff;
const INFINITY_BITS = 0x7f800000;

/** Makes `isnan` and `isinf` test bits. A driver may take `x != x` to be false, but not these. */
export function lowerFloatTests(module: SpirvModule): void {
  rewriteCode(module, ({ opcode, operands: [type = 0, result = 0, value = 0] }, emit) => {
    if (opcode !== Op.IsNan && opcode !== Op.IsInf) return undefined;
    const size = componentCount(module, type);
    const words = vectorType(module, typeId(module, Op.TypeInt, [32, 0]), size);
    const repeated = (bits: number): number => {
      const word = uintConstant(module, bits);
      return size === 1 ? word : emit(Op.CompositeConstruct, words, ...range(size).map(() => word));
    };
    const magnitude = emit(
      Op.BitwiseAnd,
      words,
      emit(Op.Bitcast, words, value),
      repeated(MAGNITUDE_BITS),
    );
    const comparison = opcode === Op.IsNan ? Op.UGreaterThan : Op.IEqual;
    return [{ opcode: comparison, operands: [type, result, magnitude, repeated(INFINITY_BITS)] }];
  });
}

/** Makes `modf` truncate and subtract. */
export function lowerModf(module: SpirvModule): void {
  rewriteCode(module, ({ opcode, operands }, emit) => {
    const [type = 0, result = 0, library = 0, name, value = 0, pointer = 0] = operands;
    const isModf = name === GlslStd450.Modf || name === GlslStd450.ModfStruct;
    if (opcode !== Op.ExtInst || !isModf) return undefined;
    const floats = typeOfValue(module, value);
    const whole = emit(Op.ExtInst, floats, library, GlslStd450.Trunc, value);
    if (name === GlslStd450.ModfStruct) {
      const fraction = emit(Op.FSub, floats, value, whole);
      return [{ opcode: Op.CompositeConstruct, operands: [type, result, fraction, whole] }];
    }
    return [
      { opcode: Op.FSub, operands: [type, result, value, whole] },
      { opcode: Op.Store, operands: [pointer, whole] },
    ];
  });
}
