/**
 * Writes out the functions of floats that WGSL or Tint lacks.
 *
 * @module
 */
import { range } from "../../../support/numbers.ts";
import { GlslStd450, Op } from "./codes.ts";
import { componentCount, rewriteCode, typeOfValue, uintConstant, vectorType } from "./edit.ts";
import { bitsOf, constantId, type Instruction, type SpirvModule, typeId } from "./module.ts";

const MAGNITUDE_BITS = 0x7fffffff;
const INFINITY_BITS = 0x7f800000;
const INVERSE_HYPERBOLICS: number[] = [GlslStd450.Asinh, GlslStd450.Acosh, GlslStd450.Atanh];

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

/** Writes `asinh`, `acosh` and `atanh` as logarithms. */
export function lowerInverseHyperbolics(module: SpirvModule): void {
  rewriteCode(module, ({ opcode, operands }, emit) => {
    const [type = 0, result = 0, library = 0, name = 0, x = 0] = operands;
    if (opcode !== Op.ExtInst || !INVERSE_HYPERBOLICS.includes(name)) return undefined;
    const size = componentCount(module, type);
    const repeated = (value: number): number => {
      const scalar = constantId(module, typeId(module, Op.TypeFloat, [32]), bitsOf(value));
      return size === 1
        ? scalar
        : emit(Op.CompositeConstruct, type, ...range(size).map(() => scalar));
    };
    const call = (callee: number, value: number): number =>
      emit(Op.ExtInst, type, library, callee, value);
    const logTimes = (value: number, factor: number): Instruction[] => [
      { opcode: Op.FMul, operands: [type, result, call(GlslStd450.Log, value), factor] },
    ];
    const one = repeated(1);
    if (name === GlslStd450.Atanh) {
      return logTimes(
        emit(Op.FDiv, type, emit(Op.FAdd, type, one, x), emit(Op.FSub, type, one, x)),
        repeated(0.5),
      );
    }
    // asinh is odd, and the sum would cancel for a negative x.
    const radicand = emit(
      name === GlslStd450.Asinh ? Op.FAdd : Op.FSub,
      type,
      emit(Op.FMul, type, x, x),
      one,
    );
    const sum = emit(Op.FAdd, type, call(GlslStd450.FAbs, x), call(GlslStd450.Sqrt, radicand));
    return logTimes(sum, call(GlslStd450.FSign, x));
  });
}
