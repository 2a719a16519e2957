/**
 * Makes a pass's shaders from the SPIR-V that another compiler wrote.
 *
 * @module
 */
import type { ShaderRequest } from "../../../plugins/pipeline/plan_builder.ts";
import type { PassShaders } from "../../../plugins/pipeline/reflect.ts";
import { InputError } from "../../../support/errors.ts";
import type { GlslCompiler } from "../glsl_compiler.ts";
import type { PlaceOf } from "./debug_info.ts";
import { writeSpirv } from "./module.ts";
import { shaderFromSpirv, type SpirvOptions } from "./shader.ts";
import { linkVaryings, nameInputsBySemantic, type Stage } from "./varyings.ts";

/** A stage, and where it came from. */
export interface CompiledStage extends Stage {
  file: string;
  placeOf?: PlaceOf;
}

/** The stages of one pass. */
export interface CompiledPass {
  main: CompiledStage;
  vertex?: CompiledStage;
  /** Whose clip space the vertex stage draws in. Direct3D's is WebGPU's; Vulkan's y points down. */
  clipSpace: "direct3d" | "vulkan";
  /** Values for specialisation constants. */
  constants?: Record<string, string>;
}

/** Links a pass's stages, and translates them. */
export function passFromSpirv(
  pass: CompiledPass,
  compiler: GlslCompiler,
  { mipmaps, format }: ShaderRequest,
): PassShaders {
  const translate = (
    { module, entry, file, placeOf }: CompiledStage,
    more?: Partial<SpirvOptions>,
  ): PassShaders["main"] =>
    shaderFromSpirv(writeSpirv(module), compiler, {
      file,
      placeOf,
      stages: [entry.stage!],
      entry: entry.name,
      constants: pass.constants,
      mipmaps,
      format,
      ...more,
    });

  if (pass.main.entry.stage === "fragment") {
    inFile(pass.main.file, () => linkVaryings(pass.main, pass.vertex));
  }
  const main = translate(pass.main);
  if (!pass.vertex) return { main };
  nameInputsBySemantic(pass.vertex);
  const flipsClipSpace = pass.clipSpace === "vulkan";
  const vertex = translate(pass.vertex, { firstBinding: main.resources.length, flipsClipSpace });
  return flipsClipSpace ? { main, vertex, origin: "bottom-left" } : { main, vertex };
}

/** Does some work, and starts the message of any `InputError` with a file's name. */
export function inFile<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}
