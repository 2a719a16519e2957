/**
 * Says what in a module cannot be translated, and where.
 *
 * @module
 */
import { InputError } from "../../../support/errors.ts";
import { Op } from "./codes.ts";
import { definitionOf } from "./edit.ts";
import { instructionsOf, type SpirvModule } from "./module.ts";

/** A construct that cannot run here. */
export class Unsupported extends InputError {
  /** `place` is the author's file and line, if the module gives them. */
  constructor(message: string, readonly place?: string) {
    super(message);
  }
}

/** Authors' names for the functions of `GLSL.std.450` that Tint lacks, and gives only the number of. */
const LIBRARY_NAMES: Record<number, string> = {
  51: "frexp",
  52: "frexp",
  76: "interpolateAtCentroid",
  77: "interpolateAtSample",
  78: "interpolateAtOffset",
};
/** Authors' names for what Tint's messages call otherwise. */
const CONSTRUCTS: [pattern: RegExp, name: string][] = [
  [/OpImageQueryLod/, "textureQueryLod"],
  [/ConstOffsets|image operands.*OpImageGather/, "textureGatherOffsets"],
  [/Fallthrough/, "a case of a switch that falls through to the next"],
  [/cannot be represented as 'f32'/, "a constant that is infinite or not a number"],
  [/strides not currently supported on array/, "a uniform array of matrices that have two rows"],
  [/OpAtomic/, "an atomic operation"],
  [/OpGroupNonUniform|OpSubgroup/, "a subgroup operation"],
  [/OpTypeFloat 64|float width: 64/, "double precision"],
  [/OpTypeFloat 16|float width: 16/, "a float16 type"],
  [/unknown SPIR-V builtin: 16\b/, "gl_PointCoord"],
  [/unknown SPIR-V builtin: 7\b/, "gl_PrimitiveID"],
  [/unknown SPIR-V builtin: 23\b/, "gl_HelperInvocation"],
];
const QUOTED_CHARACTERS = 300;

/** What Tint's log says is wrong with a module. */
export function tintRefusal(module: SpirvModule, log: string): Unsupported {
  // After a blank line comes as much as it had translated.
  const fault = log.trim().split("\n\n")[0]!.replace(/\s+/g, " ").slice(0, QUOTED_CHARACTERS);
  const numberAfter = (pattern: RegExp): number => Number(pattern.exec(fault)?.[1]);
  const libraryFunction = numberAfter(/GLSL\.std\.450 instruction (\d+)/);
  const culprit = definitionOf(module, numberAfter(/%(\d+) = Op/)) ??
    instructionsOf(module, numberAfter(/opcode (\d+)/))[0] ??
    instructionsOf(module, Op.ExtInst).find(({ operands }) => operands[3] === libraryFunction);
  const construct = LIBRARY_NAMES[libraryFunction] ??
    CONSTRUCTS.find(([pattern]) => pattern.test(fault))?.[1];
  const message = construct
    ? `${construct} cannot be translated to WGSL`
    : `it cannot be translated to WGSL: ${fault}`;
  return new Unsupported(message, culprit?.place);
}
