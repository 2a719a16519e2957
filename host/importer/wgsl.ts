/**
 * Reads a pass's WGSL.
 *
 * @module
 */
import type { ShaderRequest } from "../../plugins/pipeline/plan_builder.ts";
import {
  type PassShaders,
  reflect,
  type ReflectOptions,
  type Shader,
} from "../../plugins/pipeline/reflect.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { type SourceLine, textOf } from "./source/lines.ts";
import { splitReference } from "./source/shader_text.ts";
import { composeWgsl } from "./source/wgsl/compose.ts";
import { compileError } from "./translator.ts";

const LINE_IN_MESSAGE = /\.?\s*Line:?\s*(\d+)/i;

/** A pass's stages. A fragment shader's vertex stage may be in its own file or in the same one. */
export function readWgsl(request: ShaderRequest, pipelinePath: string): PassShaders {
  const { shader, entry } = request;
  const lines = composeWgsl(request, "fragment", pipelinePath);
  const main = reflected(lines, shader, { stages: ["fragment", "compute"], entry });
  if (!main) throw compileError(`${shader}: it has no @fragment or @compute function`);
  if (main.stage === "compute") {
    if (request.vertex) throw new InputError(`${shader}: a compute shader takes no "vertex".`);
    return { main };
  }
  const vertex = reflected(
    request.vertex ? composeWgsl(request, "vertex", pipelinePath) : lines,
    request.vertex ?? shader,
    { stages: ["vertex"], firstBinding: main.resources.length },
  );
  if (!vertex && request.vertex) {
    throw compileError(`${request.vertex}: it has no @vertex function`);
  }
  return { main, vertex };
}

function reflected(
  lines: SourceLine[],
  reference: string,
  options: ReflectOptions,
): Shader | undefined {
  const { file } = splitReference(reference);
  const laidOut = onOwnLines(lines, file);
  try {
    const shader = reflect(textOf(laidOut), options);
    return shader && { ...shader, file };
  } catch (error) {
    const message = messageOf(error);
    const line = Number(LINE_IN_MESSAGE.exec(message)?.[1]);
    const fault = `${laidOut[line - 1]?.place ?? reference}: ${
      message.replace(LINE_IN_MESSAGE, "")
    }`;
    throw error instanceof InputError ? new InputError(fault) : compileError(fault);
  }
}

/**
 * Puts each line of `file` at its own number, so that the driver's errors point into it. What is
 * included in its midst shares one line.
 */
function onOwnLines(lines: SourceLine[], file: string): SourceLine[] {
  const numbers = lines.map(({ place }) =>
    place.startsWith(`${file}:`) ? Number(place.slice(file.length + 1)) : NaN
  );
  const lastOwn = numbers.findLastIndex((number) => number > 0);
  const laidOut: SourceLine[] = [];
  for (const [n, line] of lines.entries()) {
    const next = numbers[n - 1]! > 0 || n === 0 ? laidOut.length + 1 : laidOut.length;
    const wanted = n > lastOwn ? laidOut.length + 1 : numbers[n] || next;
    while (laidOut.length < wanted) laidOut.push({ text: "", place: line.place });
    laidOut.at(-1)!.text += ` ${line.text}`;
  }
  return laidOut;
}
