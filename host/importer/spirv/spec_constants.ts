/**
 * Turns specialisation constants into plain ones, since Tint cannot compute with them.
 *
 * @module
 */
import { InputError } from "../../../support/errors.ts";
import { Decoration, Op } from "./codes.ts";
import { decorationOf, definitionOf, typeNamed } from "./edit.ts";
import {
  bitsOf,
  type Instruction,
  instructionsOf,
  namesOf,
  remove,
  type SpirvModule,
} from "./module.ts";

/** The operations on scalars, whose operands are given as signed integers. */
const OPERATIONS: Record<number, (a: number, b: number, c: number) => number | boolean> = {
  [Op.SNegate]: (a) => -a,
  [Op.Not]: (a) => ~a,
  [Op.IAdd]: (a, b) => a + b,
  [Op.ISub]: (a, b) => a - b,
  [Op.IMul]: Math.imul,
  [Op.SDiv]: (a, b) => a / b,
  [Op.UDiv]: (a, b) => (a >>> 0) / (b >>> 0),
  [Op.UMod]: (a, b) => (a >>> 0) % (b >>> 0),
  [Op.SRem]: (a, b) => a % b,
  [Op.SMod]: (a, b) => (a % b + b) % b,
  [Op.ShiftLeftLogical]: (a, b) => a << b,
  [Op.ShiftRightLogical]: (a, b) => a >>> b,
  [Op.ShiftRightArithmetic]: (a, b) => a >> b,
  [Op.BitwiseAnd]: (a, b) => a & b,
  [Op.BitwiseOr]: (a, b) => a | b,
  [Op.BitwiseXor]: (a, b) => a ^ b,
  [Op.LogicalAnd]: (a, b) => a & b,
  [Op.LogicalOr]: (a, b) => a | b,
  [Op.LogicalNot]: (a) => a === 0,
  [Op.Select]: (a, b, c) => a ? b : c,
  [Op.IEqual]: (a, b) => a === b,
  [Op.INotEqual]: (a, b) => a !== b,
  [Op.SGreaterThan]: (a, b) => a > b,
  [Op.SGreaterThanEqual]: (a, b) => a >= b,
  [Op.SLessThan]: (a, b) => a < b,
  [Op.SLessThanEqual]: (a, b) => a <= b,
  [Op.UGreaterThan]: (a, b) => a >>> 0 > b >>> 0,
  [Op.ULessThan]: (a, b) => a >>> 0 < b >>> 0,
};

/** What each specialisation constant may be called, by its id: its name, and `constant_3` for `constant_id` 3. */
export function specConstantNames(module: SpirvModule): Map<number, string[]> {
  const names = namesOf(module);
  const constants = instructionsOf(
    module,
    Op.SpecConstant,
    Op.SpecConstantTrue,
    Op.SpecConstantFalse,
  );
  return new Map(constants.map(({ operands: [, id = 0] }) => {
    const keys = [names.get(id), `constant_${decorationOf(module, id, Decoration.SpecId)}`];
    return [id, keys.filter((key) => key !== undefined)];
  }));
}

/** Fixes each specialisation constant at the value that `values` gives it, or else at its default. */
export function freezeSpecConstants(module: SpirvModule, values: Record<string, string>): void {
  const names = specConstantNames(module);
  for (const constant of module.instructions) {
    const { opcode, operands: [, id = 0] } = constant;
    if (opcode === Op.SpecConstantTrue) constant.opcode = Op.ConstantTrue;
    else if (opcode === Op.SpecConstantFalse) constant.opcode = Op.ConstantFalse;
    else if (opcode === Op.SpecConstant) constant.opcode = Op.Constant;
    else if (opcode === Op.SpecConstantComposite) constant.opcode = Op.ConstantComposite;
    else if (opcode === Op.SpecConstantOp) fold(module, constant);
    else continue;
    const name = names.get(id)?.find((key) => Object.hasOwn(values, key));
    if (name !== undefined) {
      setBits(module, constant, parsedBits(module, constant, name, values[name]!));
    }
  }
  remove(
    module,
    ({ opcode, operands }) => opcode === Op.Decorate && operands[1] === Decoration.SpecId,
  );
}

function parsedBits(
  module: SpirvModule,
  { operands }: Instruction,
  name: string,
  text: string,
): number {
  const value = Number(text.replace(/^true$/, "1").replace(/^false$/, "0"));
  const isFloat = typeNamed(module, operands[0]!).opcode === Op.TypeFloat;
  if (isFloat ? !Number.isFinite(value) : !Number.isInteger(value)) {
    throw new InputError(
      `the constant "${name}" needs ${
        isFloat ? "a number" : "a whole number"
      }, and is given "${text}"`,
    );
  }
  return isFloat ? bitsOf(value) : value;
}

/** Computes an operation on constants. One that is not known is left for Tint to refuse. */
function fold(module: SpirvModule, constant: Instruction): void {
  const [type = 0, , operation = 0, ...inputs] = constant.operands;
  if (typeNamed(module, type).opcode === Op.TypeVector) return;
  const integerOf = (id: number): number => {
    const { opcode, operands } = definitionOf(module, id)!;
    return opcode === Op.ConstantTrue ? 1 : (operands[2] ?? 0) | 0;
  };
  if (operation === Op.CompositeExtract && inputs.length === 2) {
    setBits(
      module,
      constant,
      integerOf(definitionOf(module, inputs[0]!)!.operands[2 + inputs[1]!]!),
    );
  } else if (operation in OPERATIONS) {
    const [a = 0, b = 0, c = 0] = inputs.map(integerOf);
    setBits(module, constant, Number(OPERATIONS[operation]!(a, b, c)));
  }
}

function setBits(module: SpirvModule, constant: Instruction, bits: number): void {
  const [type = 0, id = 0] = constant.operands;
  if (typeNamed(module, type).opcode === Op.TypeBool) {
    constant.opcode = bits === 0 ? Op.ConstantFalse : Op.ConstantTrue;
    constant.operands = [type, id];
  } else {
    constant.opcode = Op.Constant;
    constant.operands = [type, id, bits >>> 0];
  }
}
