/**
 * Translates a pass's HLSL to WGSL, by way of SPIR-V.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import { loadGlslCompiler } from "./glsl_compiler.ts";
import { compileHlsl } from "./hlsl/compilers.ts";
import { type HlslEntryPoint, hlslEntryPoints } from "./hlsl/entry_points.ts";
import { preprocessHlsl } from "./hlsl/source.ts";
import type { SourceLine } from "./source/lines.ts";
import { chooseEntryPoint } from "./spirv/entry_point.ts";
import { type CompiledStage, inFile, passFromSpirv } from "./spirv/pass.ts";
import { forgetImageFormats } from "./spirv/resources.ts";
import type { Translator } from "./translator.ts";

/** Starts Tint, and gives what translates a pass. The vertex stage may be in the pixel stage's file. */
export async function loadHlslTranslator(): Promise<Translator> {
  const compiler = await loadGlslCompiler();
  return (request, pipelinePath) => {
    const lines = preprocessHlsl(request, "fragment", pipelinePath);
    const entry = inFile(request.shader, () => mainEntryPoint(lines, request.entry));
    const main = compiled(lines, entry, request.shader);

    let vertex: CompiledStage | undefined;
    if (entry.stage === "fragment") {
      const file = request.vertex ?? request.shader;
      const vertexLines = preprocessHlsl(request, "vertex", pipelinePath);
      const vertexEntry = inFile(
        file,
        () => vertexEntryPoint(vertexLines, request.vertex !== undefined),
      );
      vertex = vertexEntry && compiled(vertexLines, vertexEntry, file);
    }
    return passFromSpirv({ main, vertex, clipSpace: "direct3d" }, compiler, request);
  };
}

function mainEntryPoint(lines: SourceLine[], name: string | undefined): HlslEntryPoint {
  const entries = hlslEntryPoints(lines).filter(({ stage }) => stage !== "vertex");
  if (entries.length === 0) {
    throw new InputError(
      "it has no pixel shader, which writes SV_Target, and no compute shader, which has [numthreads].",
    );
  }
  const matching = entries.filter((entry) => name === undefined || entry.name === name);
  if (matching.length === 1) return matching[0]!;
  throw new InputError(`set "entry" to one of ${namesOf(entries)}`);
}

function vertexEntryPoint(lines: SourceLine[], isRequired: boolean): HlslEntryPoint | undefined {
  const entries = hlslEntryPoints(lines).filter(({ stage }) => stage === "vertex");
  if (entries.length > 1) {
    throw new InputError(
      `it has several vertex shaders (${
        namesOf(entries)
      }). Put the one to run in a file of its own, and name that in "vertex".`,
    );
  }
  if (isRequired && entries.length === 0) {
    throw new InputError("it has no vertex shader, which writes SV_Position.");
  }
  return entries[0];
}

function namesOf(entries: HlslEntryPoint[]): string {
  return entries.map(({ name }) => name).join(", ");
}

function compiled(lines: SourceLine[], entry: HlslEntryPoint, file: string): CompiledStage {
  const module = compileHlsl(lines, entry, { file });
  // Direct3D takes a format from the texture that is bound, but its compilers write one all the same.
  const statesFormat = lines.some(({ text }) =>
    /\b(vk::image_format|spv::format_\w+)\b/.test(text)
  );
  if (!statesFormat) forgetImageFormats(module);
  return {
    module,
    entry: inFile(file, () => chooseEntryPoint(module, [entry.stage], entry.name)),
    file,
    placeOf: (line) => lines[line - 1]?.place,
  };
}
