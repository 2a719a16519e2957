/**
 * Reads a pipeline file and its shaders.
 *
 * @module
 */
import { dirname, isAbsolute, join } from "node:path";
import type { Filter } from "../../filters/filter.ts";
import { type PassSpec, PIPELINE_VERSION, pipelineSchema } from "../../plugins/pipeline/file.ts";
import {
  pipelineFilter,
  type ShaderRequest,
  type ShaderSource,
  specsOf,
} from "../../plugins/pipeline/pipeline.ts";
import { type PassShaders, reflect } from "../../plugins/pipeline/reflect.ts";
import { checked } from "../../plugins/plugin.ts";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { parseStored } from "../../support/json.ts";
import { translateGlsl } from "./glsl.ts";
import { loadGlslCompiler } from "./glsl_compiler.ts";
import { linesOf, readWithIncludes, type SourceLine } from "./includes.ts";

/** What gives the shaders of the passes of the pipeline file at `path`. GLSL's compiler loads if needed. */
export async function shaderSource(
  path: string,
  specs: readonly Pick<PassSpec, "shader">[],
): Promise<ShaderSource> {
  const isWgsl = (file: string): boolean => /\.wgsl$/i.test(file);
  const compile = specs.every(({ shader }) => isWgsl(shader))
    ? undefined
    : await loadGlslCompiler();
  return (request) => {
    const { shader, vertex, prelude } = request;
    if (vertex && isWgsl(vertex) !== isWgsl(shader)) {
      throw new InputError("both shaders of a pass must be GLSL, or both WGSL");
    }
    const beside = (file: string): string => isAbsolute(file) ? file : join(dirname(path), file);
    const read = (file: string): SourceLine[] => readWithIncludes(beside(file));
    if (isWgsl(shader)) {
      return readWgsl(read(shader), vertex ? read(vertex) : undefined, request, beside(shader));
    }
    const before = prelude ? linesOf(prelude, `${path}, prelude`) : [];
    return translateGlsl(compile!, {
      main: [...before, ...read(shader)],
      vertex: vertex ? [...before, ...read(vertex)] : undefined,
    }, request);
  };
}

function readWgsl(
  main: SourceLine[],
  vertex: SourceLine[] | undefined,
  { defines, prelude = "", entry, format }: ShaderRequest,
  file: string,
): PassShaders {
  const codeOf = (lines: SourceLine[]): string => {
    let code = `${lines.map(({ text }) => text).join("\n")}\n${prelude}`.replace(
      /(texture_storage_2d\s*<\s*)\w+/g,
      `$1${format}`,
    );
    for (const [name, value] of Object.entries(defines)) {
      const override = new RegExp(`(?:@id\\(\\d+\\)\\s*)?override\\s+(${name}\\b[^=;]*)[^;]*;`);
      code = override.test(code)
        ? code.replace(override, (_, declared) => `const ${declared} = ${value};`)
        : `${code}\nconst ${name} = ${value};`;
    }
    return code;
  };
  try {
    const shader = reflect(codeOf(main), { stages: ["fragment", "compute"], entry });
    if (!shader) throw new Error("it has no @fragment or @compute function");
    const own = shader.stage === "fragment" &&
      reflect(codeOf(vertex ?? main), {
        stages: ["vertex"],
        firstBinding: shader.resources.length,
      });
    if (vertex && !own) throw new Error("its vertex shader must take only @builtin inputs");
    // One that indexes six corners draws a quad, and any other a triangle.
    const vertices = own && /array\s*<[^;]*,\s*6\s*>/.test(own.code) ? 6 : 3;
    return { main: { ...shader, file }, vertex: own ? { ...own, vertices } : undefined };
  } catch (error) {
    const line = /Line:?\s*(\d+)/i.exec(messageOf(error))?.[1];
    throw new InputError(
      `${main[Number(line) - 1]?.place ?? file}: ${
        messageOf(error).replace(/\.?\s*Line:?\s*\d+/i, "")
      }`,
    );
  }
}

/** The filter of a pipeline file. It is planned once, so that a mistake shows before any long work. */
export async function loadPipeline(path: string, value: unknown): Promise<Filter> {
  const file = parseStored(value, pipelineSchema, {
    path,
    kind: "pipeline file",
    version: PIPELINE_VERSION,
  });
  const source = await shaderSource(path, specsOf(file));
  const shaders = {} as Record<string, PassShaders>;
  const recording: ShaderSource = (request) => shaders[JSON.stringify(request)] ??= source(request);
  const filter = checked(pipelineFilter(file, path, recording), {
    kind: "pipeline",
    path,
    file,
    shaders,
  });
  const { min = 0, max = 0 } = file.parameter ?? {};
  const request = {
    ...DEFAULTS.size,
    sigma: file.sigma ?? 4,
    parameter: Math.ceil((min + max) / 2),
    format: DEFAULTS.format,
  };
  filter.plan({
    ...request,
    parameter: Math.min(max, request.parameter),
    capabilities: DESKTOP_GPU,
  });
  return filter;
}
