/**
 * Takes out what a module holds only for debuggers and reflection, much of which Tint refuses.
 *
 * @module
 */
import { Decoration, Op } from "./codes.ts";
import { instructionsOf, remove, type SpirvModule, textOf } from "./module.ts";

/** Gives the author's file and line for those of an `OpLine`. */
export type PlaceOf = (line: number, file: string) => string | undefined;

const DEBUG_OPCODES: number[] = [
  Op.SourceContinued,
  Op.Source,
  Op.SourceExtension,
  Op.String,
  Op.Line,
  Op.NoLine,
  Op.ModuleProcessed,
  Op.DecorateId,
  Op.DecorateString,
  Op.MemberDecorateString,
];
const DEBUG_EXTENSIONS = /^SPV_(GOOGLE_|KHR_non_semantic_info|KHR_terminate_invocation)/;
/** Hints that WGSL cannot state, and that change nothing in a pass with no storage buffer. */
const HINTS: number[] = [
  Decoration.RelaxedPrecision,
  Decoration.NoContraction,
  Decoration.Restrict,
  Decoration.Volatile,
  Decoration.Coherent,
];

/** Notes each instruction's place on it, and removes lines, sources, semantics and hints. */
export function stripDebugInfo(module: SpirvModule, placeOf: PlaceOf): void {
  const textsOf = (opcode: number): Map<number, string> =>
    new Map(
      instructionsOf(module, opcode).map((
        { operands },
      ) => [operands[0]!, textOf(operands.slice(1))]),
    );
  const files = textsOf(Op.String);
  let place: string | undefined;
  for (const instruction of module.instructions) {
    const { opcode, operands: [file = 0, line = 0] } = instruction;
    if (opcode === Op.Line) place = placeOf(line, files.get(file) ?? "");
    if (opcode === Op.NoLine || opcode === Op.FunctionEnd) place = undefined;
    instruction.place = place;
  }

  const libraries = textsOf(Op.ExtInstImport);
  const isDebugLibrary = (id: number): boolean =>
    libraries.get(id)?.startsWith("NonSemantic.") ?? false;
  remove(module, ({ opcode, operands }) => {
    if (opcode === Op.Extension) return DEBUG_EXTENSIONS.test(textOf(operands));
    if (opcode === Op.ExtInstImport) return isDebugLibrary(operands[0]!);
    if (opcode === Op.ExtInst) return isDebugLibrary(operands[2]!);
    if (opcode === Op.Decorate) return HINTS.includes(operands[1]!);
    if (opcode === Op.MemberDecorate) return HINTS.includes(operands[2]!);
    return DEBUG_OPCODES.includes(opcode);
  });
}
