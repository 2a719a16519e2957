/**
 * SPIR-V functions that round float32 values to the nearest float16, with ties to even.
 *
 * They work on the bits. `OpQuantizeToF16` and `shader-f16` would leave the direction of rounding,
 * and what overflow gives, to the adapter.
 *
 * @module
 */
import { range } from "../../../support/numbers.ts";
import { GlslStd450, Op } from "./codes.ts";
import type { Emit } from "./edit.ts";
import { bitsOf, constantId, type Instruction, newId, type SpirvModule, typeId } from "./module.ts";

/** How many more bits of fraction float32 has than float16. */
const EXTRA_BITS = 13;
const EXTRA_MASK = 2 ** EXTRA_BITS - 1;
const SIGN_BIT = 2 ** 31;
const LEAST_NORMAL_HALF = 2 ** -14;
const LEAST_HALF = 2 ** -24;
const GREATEST_HALF = 65504;

/** Adds a module's rounding functions, each when it is first asked for. */
export class HalfRounding {
  /** The functions' instructions, which belong at the end of the module. */
  readonly functions: Instruction[] = [];
  readonly #module: SpirvModule;
  /** The float32 scalar, vector and matrix types. The last two have `count` parts of type `part`. */
  readonly #floatTypes = new Map<number, { part: number; count: number } | "scalar">();
  readonly #functionByType = new Map<number, number>();

  constructor(module: SpirvModule) {
    this.#module = module;
    for (const { opcode, operands } of module.instructions) {
      if (opcode === Op.TypeFloat && operands[1] === 32) {
        this.#floatTypes.set(operands[0]!, "scalar");
      } else if (opcode === Op.TypeVector || opcode === Op.TypeMatrix) {
        const [type, part, count] = operands as [number, number, number];
        if (this.#floatTypes.has(part)) this.#floatTypes.set(type, { part, count });
      }
    }
  }

  /** Whether an id is a float32 scalar, vector or matrix type. */
  isFloatType(id: number): boolean {
    return this.#floatTypes.has(id);
  }

  /** The id of the function that rounds a value of a float type. */
  functionFor(type: number): number {
    const known = this.#functionByType.get(type);
    if (known !== undefined) return known;
    const module = this.#module;
    const body: Instruction[] = [];
    const emit: Emit = (opcode, resultType, ...operands) => {
      const result = newId(module);
      body.push({ opcode, operands: [resultType, result, ...operands] });
      return result;
    };
    const id = emit(Op.Function, type, 0, typeId(module, Op.TypeFunction, [type, type]));
    const value = emit(Op.FunctionParameter, type);
    body.push({ opcode: Op.Label, operands: [newId(module)] });
    const result = this.#round(emit, type, value);
    body.push({ opcode: Op.ReturnValue, operands: [result] });
    body.push({ opcode: Op.FunctionEnd, operands: [] });
    this.functions.push(...body);
    this.#functionByType.set(type, id);
    return id;
  }

  #round(emit: Emit, type: number, value: number): number {
    const shape = this.#floatTypes.get(type)!;
    if (shape === "scalar") return this.#roundScalar(emit, type, value);
    const parts = range(shape.count).map((index) => {
      const part = emit(Op.CompositeExtract, shape.part, value, index);
      return emit(Op.FunctionCall, shape.part, this.functionFor(shape.part), part);
    });
    return emit(Op.CompositeConstruct, type, ...parts);
  }

  #roundScalar(emit: Emit, float: number, value: number): number {
    const module = this.#module;
    const uint = typeId(module, Op.TypeInt, [32, 0]);
    const bool = typeId(module, Op.TypeBool, []);
    // glslang imports GLSL.std.450 first, into every module.
    const library = module.instructions.find(({ opcode }) => opcode === Op.ExtInstImport)!;
    const word = (bits: number): number => constantId(module, uint, bits >>> 0);
    const masked = (id: number, mask: number): number => emit(Op.BitwiseAnd, uint, id, word(mask));
    const times = (id: number, factor: number): number =>
      emit(Op.FMul, float, id, constantId(module, float, bitsOf(factor)));

    const bits = emit(Op.Bitcast, uint, value);
    const magnitude = masked(bits, ~SIGN_BIT);

    // Adding just under half a step, and the last bit that is kept, sends a tie to the even side.
    const lastBit = masked(emit(Op.ShiftRightLogical, uint, magnitude, word(EXTRA_BITS)), 1);
    const bias = emit(Op.IAdd, uint, lastBit, word(EXTRA_MASK >> 1));
    const normal = masked(emit(Op.IAdd, uint, magnitude, bias), ~EXTRA_MASK);

    // Subnormal values are whole multiples of the least one.
    const steps = times(emit(Op.Bitcast, float, magnitude), 1 / LEAST_HALF);
    const wholeSteps = emit(Op.ExtInst, float, library.operands[0]!, GlslStd450.RoundEven, steps);
    const subnormal = emit(Op.Bitcast, uint, times(wholeSteps, LEAST_HALF));

    const infinity = word(bitsOf(Infinity));
    const isSubnormal = emit(Op.ULessThan, bool, magnitude, word(bitsOf(LEAST_NORMAL_HALF)));
    const overflows = emit(Op.UGreaterThan, bool, normal, word(bitsOf(GREATEST_HALF)));
    const isNan = emit(Op.UGreaterThan, bool, magnitude, infinity);
    let rounded = emit(Op.Select, uint, isSubnormal, subnormal, normal);
    rounded = emit(Op.Select, uint, overflows, infinity, rounded);
    rounded = emit(Op.Select, uint, isNan, magnitude, rounded);
    return emit(Op.Bitcast, float, emit(Op.BitwiseOr, uint, rounded, masked(bits, SIGN_BIT)));
  }
}
