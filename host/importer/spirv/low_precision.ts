/**
 * Makes a module compute its `mediump` and `lowp` floats at 16 bits, by rounding each of them.
 *
 * @module
 */
import { Op, StorageClass } from "./codes.ts";
import { HalfRounding } from "./half_rounding.ts";
import {
  firstFunctionIndex,
  type Instruction,
  newId,
  readSpirv,
  type SpirvModule,
  writeSpirv,
} from "./module.ts";
import { isArithmetic, lowPrecisionIds } from "./precision.ts";

/**
 * The module with those floats rounded to float16, or nothing if it has none. Integers stay whole.
 * `textureFunction` names a function that stands for a read of the texture in its first argument.
 */
export function withLowPrecision(
  words: Uint32Array,
  textureFunction?: string,
): Uint32Array | undefined {
  const module = readSpirv(words);
  const rounding = new HalfRounding(module);
  const low = lowPrecisionIds(module, textureFunction);
  const outputs = lowOutputs(module, low);
  const floatTypeOf = floatValueTypes(module, rounding);
  const code: Instruction[] = [];

  const emitRounding = (type: number, value: number, result: number): void => {
    const operands = [type, result, rounding.functionFor(type), value];
    code.push({ opcode: Op.FunctionCall, operands });
  };
  const asHalf = (id: number): number => {
    const type = floatTypeOf.get(id);
    if (type === undefined || low.has(id)) return id;
    const result = newId(module);
    emitRounding(type, id, result);
    return result;
  };

  for (const instruction of module.instructions.slice(firstFunctionIndex(module))) {
    const { opcode, operands } = instruction;
    const [first = 0, second = 0] = operands;
    if (opcode === Op.Store && outputs.has(first)) {
      code.push({ opcode, operands: operands.with(1, asHalf(second)) });
    } else if (low.has(second) && floatTypeOf.get(second) === first) {
      // Literals are rounded before they are worked on. A texture coordinate keeps its precision.
      const firstInput = opcode === Op.ExtInst ? 4 : 2;
      const inputs = operands.map((id, index) =>
        isArithmetic(opcode) && index >= firstInput ? asHalf(id) : id
      );
      // The rounded value takes over the result's id, so no use of it has to change.
      const exact = newId(module);
      code.push({ opcode, operands: inputs.with(1, exact) });
      emitRounding(first, exact, second);
    } else {
      code.push(instruction);
    }
  }
  if (rounding.functions.length === 0) return undefined;

  const declarations = module.instructions.slice(0, firstFunctionIndex(module));
  return writeSpirv({ ...module, instructions: [...declarations, ...code, ...rounding.functions] });
}

/**
 * The pointers into outputs and parameters of low precision. Any other variable is rounded when it
 * is loaded, but these are read by another stage or by the caller.
 */
function lowOutputs({ instructions }: SpirvModule, low: Set<number>): Set<number> {
  const pointers = new Set<number>();
  for (const { opcode, operands: [, id = 0, source = 0] } of instructions) {
    const isOutput = opcode === Op.FunctionParameter ||
      (opcode === Op.Variable && source === StorageClass.Output);
    const isPart = opcode === Op.AccessChain && pointers.has(source);
    if ((isOutput && low.has(id)) || isPart) pointers.add(id);
  }
  return pointers;
}

/** The type of each float constant and result. */
function floatValueTypes(module: SpirvModule, rounding: HalfRounding): Map<number, number> {
  const types = new Map<number, number>();
  for (const { opcode, operands: [type = 0, id = 0] } of module.instructions) {
    // Names and declarations may start with a type's id too.
    const isValue = opcode === Op.ExtInst || opcode === Op.Constant ||
      opcode === Op.ConstantComposite || opcode >= Op.FunctionCall;
    if (isValue && rounding.isFloatType(type)) types.set(id, type);
  }
  return types;
}
