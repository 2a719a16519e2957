/**
 * Lists a module's entry points, and keeps one.
 *
 * @module
 */
import type { Shader } from "../../../plugins/pipeline/reflect.ts";
import { InputError } from "../../../support/errors.ts";
import { ExecutionModel, Op, StorageClass } from "./codes.ts";
import { variablesIn } from "./edit.ts";
import {
  type Instruction,
  instructionsOf,
  remove,
  type SpirvModule,
  textOf,
  wordsOf,
} from "./module.ts";

/** A function that a stage starts at. */
export interface EntryPoint {
  name: string;
  /** Nothing for a stage that WebGPU lacks, such as a geometry shader. */
  stage?: Shader["stage"];
  functionId: number;
  /** The ids of the variables that it lists. */
  variables: number[];
  instruction: Instruction;
}

const STAGES: Record<number, Shader["stage"]> = {
  [ExecutionModel.Vertex]: "vertex",
  [ExecutionModel.Fragment]: "fragment",
  [ExecutionModel.GLCompute]: "compute",
};

/** Every entry point of a module. */
export function entryPointsOf(module: SpirvModule): EntryPoint[] {
  return instructionsOf(module, Op.EntryPoint).map((instruction) => {
    const [model = 0, functionId = 0, ...rest] = instruction.operands;
    const name = textOf(rest);
    const variables = rest.slice(wordsOf(name).length);
    return { name, stage: STAGES[model], functionId, variables, instruction };
  });
}

/** The entry point of one of some stages. `name` is needed if there are several. */
export function chooseEntryPoint(
  module: SpirvModule,
  stages: readonly Shader["stage"][],
  name?: string,
): EntryPoint {
  const entries = entryPointsOf(module).filter(({ stage }) => stage && stages.includes(stage));
  if (entries.length === 0) throw new InputError(`it has no ${stages.join(" or ")} stage`);
  const matching = entries.filter((entry) => name === undefined || entry.name === name);
  if (matching.length === 1) return matching[0]!;
  const names = entries.map((entry) => entry.name).join(", ");
  if (entries.every(({ stage }) => stage === "vertex")) {
    throw new InputError(
      `it has several vertex stages (${names}). Compile one of them to a file of its own, and name that in "vertex"`,
    );
  }
  throw new InputError(`set "entry" to one of ${names}`);
}

/** Leaves a module one entry point, called `main`, that lists only its inputs and outputs. */
export function keepEntryPoint(
  module: SpirvModule,
  { instruction, functionId, variables }: EntryPoint,
): void {
  const passed = variablesIn(module, StorageClass.Input, StorageClass.Output).map(({ operands }) =>
    operands[1]
  );
  instruction.operands = [
    instruction.operands[0]!,
    functionId,
    ...wordsOf("main"),
    ...variables.filter((id) => passed.includes(id)),
  ];
  remove(module, (other) => {
    const isMode = other.opcode === Op.ExecutionMode || other.opcode === Op.ExecutionModeId;
    if (isMode) return other.operands[0] !== functionId;
    return other.opcode === Op.EntryPoint && other !== instruction;
  });
}
