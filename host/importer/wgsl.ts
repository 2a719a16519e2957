/**
 * Reads a pass's WGSL.
 *
 * @module
 */
import type { ShaderRequest } from "../../plugins/pipeline/plan_builder.ts";
import { type PassShaders, reflect } from "../../plugins/pipeline/reflect.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { readWithIncludes, type SourceLine } from "./includes.ts";
import { compileError } from "./translator.ts";

const STORAGE_FORMAT = /(texture_storage_2d\s*<\s*)\w+/g;
const ARRAY_OF_SIX = /array\s*<[^;]*,\s*6\s*>/;
const LINE_IN_MESSAGE = /\.?\s*Line:?\s*(\d+)/i;

/** A pass's stages. A fragment shader's vertex stage may be in its own file or in the same one. */
export function readWgsl(request: ShaderRequest): PassShaders {
  const mainLines = readWithIncludes(request.shader);
  const vertexLines = request.vertex ? readWithIncludes(request.vertex) : undefined;
  try {
    return reflectStages(mainLines, vertexLines, request);
  } catch (error) {
    const message = messageOf(error);
    const line = Number(LINE_IN_MESSAGE.exec(message)?.[1]);
    const place = mainLines[line - 1]?.place ?? request.shader;
    const fault = `${place}: ${message.replace(LINE_IN_MESSAGE, "")}`;
    throw error instanceof InputError ? new InputError(fault) : compileError(fault);
  }
}

function reflectStages(
  mainLines: SourceLine[],
  vertexLines: SourceLine[] | undefined,
  request: ShaderRequest,
): PassShaders {
  const main = reflect(specialised(mainLines, request), {
    stages: ["fragment", "compute"],
    entry: request.entry,
  });
  if (!main) throw new Error("it has no @fragment or @compute function");
  const shaders: PassShaders = { main: { ...main, file: request.shader }, vertex: undefined };
  if (main.stage === "fragment") {
    const vertex = reflect(specialised(vertexLines ?? mainLines, request), {
      stages: ["vertex"],
      firstBinding: main.resources.length,
    });
    // One that indexes six corners draws a quad, and any other a triangle.
    if (vertex) shaders.vertex = { ...vertex, vertices: ARRAY_OF_SIX.test(vertex.code) ? 6 : 3 };
  }
  if (vertexLines && !shaders.vertex) {
    throw new InputError("its vertex shader must take only @builtin inputs");
  }
  return shaders;
}

/** A module with the pass's prelude, its result's format, and its defines as constants. */
function specialised(
  lines: SourceLine[],
  { defines, prelude = "", format }: ShaderRequest,
): string {
  const source = lines.map(({ text }) => text).join("\n");
  let code = `${source}\n${prelude}`.replace(STORAGE_FORMAT, `$1${format}`);
  for (const [name, value] of Object.entries(defines)) {
    const override = new RegExp(`(?:@id\\(\\d+\\)\\s*)?override\\s+(${name}\\b[^=;]*)[^;]*;`);
    code = override.test(code)
      ? code.replace(override, (_, declared) => `const ${declared} = ${value};`)
      : `${code}\nconst ${name} = ${value};`;
  }
  return code;
}
