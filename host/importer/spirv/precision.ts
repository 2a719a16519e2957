/**
 * Finds the values that GLSL ES computes at `mediump` or `lowp` (GLSL ES 3.00, §4.5.2): an
 * operation has the highest precision of its operands, and a texture read has its sampler's.
 *
 * glslang decorates such values `RelaxedPrecision`. Our build is right about all that is declared,
 * but gives a constructor or `gl_FragCoord` the precision of what surrounds it, and a texture read
 * that of its coordinate. So precision is carried forward from the declarations here.
 *
 * @module
 */
import { Decoration, Op } from "./codes.ts";
import { decoratedIds, type Instruction, namesOf, type SpirvModule } from "./module.ts";

/** Precisions, in rising order. A literal has none, and takes that of the operation that uses it. */
const NONE = 0;
const LOW = 1;
const HIGH = 2;

/** The operands from `start` up to `end` decide the precision of opcodes `first` to `last`. */
const DECIDING_OPERANDS: { first: number; last: number; start: number; end?: number }[] = [
  { first: Op.ExtInst, last: Op.ExtInst, start: 4 },
  { first: Op.VectorExtractDynamic, last: Op.VectorExtractDynamic, start: 2, end: 3 },
  { first: Op.VectorInsertDynamic, last: Op.VectorShuffle, start: 2, end: 4 },
  { first: Op.CompositeConstruct, last: Op.CompositeConstruct, start: 2 },
  { first: Op.CompositeExtract, last: Op.CompositeExtract, start: 2, end: 3 },
  { first: Op.CompositeInsert, last: Op.CompositeInsert, start: 2, end: 4 },
  { first: Op.CopyObject, last: Op.Transpose, start: 2 },
  { first: Op.SampledImage, last: Op.ImageRead, start: 2, end: 3 },
  { first: Op.Image, last: Op.Image, start: 2 },
  { first: Op.ConvertFToU, last: Op.ConvertUToF, start: 2 },
  { first: Op.SNegate, last: Op.Dot, start: 2 },
  { first: Op.Select, last: Op.Select, start: 3 },
  { first: Op.ShiftRightLogical, last: Op.ShiftLeftLogical, start: 2, end: 3 },
  { first: Op.BitwiseOr, last: Op.Not, start: 2 },
  { first: Op.DPdx, last: Op.FwidthCoarse, start: 2 },
];

/**
 * The ids of the values and pointers, of any type, whose precision is `mediump` or `lowp`.
 * `textureFunction` names a function that stands for a read of the texture in its first argument.
 */
export function lowPrecisionIds(module: SpirvModule, textureFunction?: string): Set<number> {
  const relaxed = decoratedIds(module, Decoration.RelaxedPrecision);
  const builtIns = decoratedIds(module, Decoration.BuiltIn);
  const names = namesOf(module);
  const precisions = new Map<number, number>();
  /** glslang's nameless variables, which hold the result of a `?:`. */
  const temporaries = new Set<number>();
  const precisionOf = (id: number): number => precisions.get(id) ?? HIGH;
  const declared = (id: number): number => relaxed.has(id) ? LOW : HIGH;

  const ofOperation = (instruction: Instruction): number | undefined => {
    const inputs = decidingOperands(instruction);
    if (!inputs) return undefined;
    const highest = Math.max(NONE, ...inputs.map(precisionOf));
    if (highest === HIGH || !isArithmetic(instruction.opcode)) return highest;
    const isRelaxed = relaxed.has(instruction.operands[1]!);
    if (highest === NONE) return isRelaxed ? LOW : NONE;
    // A `const highp` looks like a literal, and shows only in the precision that glslang gave.
    const lowInputs = inputs.filter((id) => precisionOf(id) === LOW);
    const mayBeRaised = lowInputs.length < inputs.length &&
      lowInputs.every((id) => relaxed.has(id));
    return mayBeRaised && !isRelaxed ? HIGH : LOW;
  };

  for (const instruction of module.instructions) {
    const [first = 0, result = 0, source = 0, argument = 0] = instruction.operands;
    switch (instruction.opcode) {
      case Op.Constant:
      case Op.ConstantComposite:
        precisions.set(result, NONE);
        break;
      case Op.Variable:
        if (!names.has(result)) temporaries.add(result);
        precisions.set(result, names.has(result) ? declared(result) : NONE);
        break;
      case Op.FunctionParameter:
        precisions.set(result, declared(result));
        break;
      case Op.AccessChain:
        if (builtIns.has(source)) builtIns.add(result);
        break;
      case Op.Store:
        if (temporaries.has(first)) {
          precisions.set(first, Math.max(precisionOf(first), precisionOf(result)));
        }
        break;
      case Op.Load:
        if (temporaries.has(source)) precisions.set(result, precisionOf(source));
        else if (!builtIns.has(source)) precisions.set(result, declared(result));
        break;
      case Op.FunctionCall: {
        // A function's name is followed by its signature.
        const readsTexture = names.get(source)?.split("(")[0] === textureFunction;
        precisions.set(result, declared(readsTexture ? argument : source));
        break;
      }
      default: {
        const precision = ofOperation(instruction);
        if (precision !== undefined) precisions.set(result, precision);
      }
    }
  }
  return new Set(precisions.keys().filter((id) => precisions.get(id) === LOW));
}

/** Whether an opcode is an arithmetic operator or a built-in function. */
export function isArithmetic(opcode: number): boolean {
  return opcode === Op.ExtInst || (opcode >= Op.SNegate && opcode <= Op.Dot);
}

/** The ids that an operation takes its precision from, or nothing if it is no such operation. */
function decidingOperands({ opcode, operands }: Instruction): number[] | undefined {
  const rule = DECIDING_OPERANDS.find(({ first, last }) => opcode >= first && opcode <= last);
  return rule && operands.slice(rule.start, rule.end);
}
