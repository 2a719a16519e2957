import type { ShaderRequest } from "../../plugins/pipeline/plan_builder.ts";
import type { PassShaders } from "../../plugins/pipeline/reflect.ts";
import { InputError } from "../../support/errors.ts";

/**
 * Reads a pass's shaders in one language, and gives them as WGSL. The request's `shader` and
 * `vertex` are paths that can be opened. `pipelinePath` names the pipeline file in errors.
 */
export type Translator = (request: ShaderRequest, pipelinePath: string) => PassShaders;

/** The error for a shader that a compiler refuses. `fault` starts with the author's file and line. */
export function compileError(fault: string): InputError {
  return new InputError(`the shader does not compile: ${fault}`);
}
