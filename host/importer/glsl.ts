/**
 * Translates a pass's GLSL to WGSL: each stage is preprocessed, parsed, linked to the other, written
 * as Vulkan GLSL and compiled to SPIR-V.
 *
 * @module
 */
import type { ShaderRequest } from "../../plugins/pipeline/plan_builder.ts";
import type { PassShaders, Shader } from "../../plugins/pipeline/reflect.ts";
import { InputError } from "../../support/errors.ts";
import { compileStage } from "./glsl/compile.ts";
import { ParsedStage } from "./glsl/stage.ts";
import { initialValues } from "./glsl/uniforms.ts";
import { link, type Wiring } from "./glsl/varyings.ts";
import { type GlslCompiler, loadGlslCompiler } from "./glsl_compiler.ts";
import { type GlslVersion, preprocessStage, type StageName } from "./source/preprocess.ts";
import { withLowPrecision } from "./spirv/low_precision.ts";
import { shaderFromSpirv } from "./spirv/shader.ts";
import type { Translator } from "./translator.ts";

/** Extensions whose functions a shader may call here, and so may test for. */
const ES_100_EXTENSIONS = { GL_EXT_shader_texture_lod: 1, GL_OES_standard_derivatives: 1 };
/** How a compute shader's file name may end. */
const COMPUTE_FILE = /\.(comp|csh|cs)(\.glsl)?$/i;

/** Starts the compiler, and gives what translates a pass with it. */
export async function loadGlslTranslator(): Promise<Translator> {
  const compiler = await loadGlslCompiler();
  return (request, pipelinePath) => translate(compiler, request, pipelinePath);
}

function predefinedMacros({ number, isEs }: GlslVersion): Record<string, number> {
  return {
    __VERSION__: number,
    GL_FRAGMENT_PRECISION_HIGH: 1,
    ...isEs ? { GL_ES: 1 } : {},
    ...number === 100 ? ES_100_EXTENSIONS : {},
    ...!isEs && number >= 150 ? { GL_core_profile: 1 } : {},
  };
}

function translate(
  compiler: GlslCompiler,
  request: ShaderRequest,
  pipelinePath: string,
): PassShaders {
  const parse = (stage: StageName, file: string): ParsedStage =>
    new ParsedStage(preprocessStage(request, stage, pipelinePath, predefinedMacros), stage, file);
  let main = parse(COMPUTE_FILE.test(request.shader) ? "compute" : "fragment", request.shader);
  if (main.stage === "fragment" && main.hasWorkgroupSize) main = parse("compute", request.shader);
  if (main.stage === "compute" && request.vertex) {
    throw new InputError(
      `${request.shader} is a compute shader, which has no vertex stage. Remove "vertex".`,
    );
  }
  const vertex = request.vertex ? parse("vertex", request.vertex) : undefined;
  const wirings = link(main, vertex);

  let isRounded = false;
  const translateStage = (parsed: ParsedStage, wiring: Wiring, firstBinding: number): Shader => {
    const options = { wiring, sharesPrelude: Boolean(request.prelude && vertex) };
    const roundedWith = (defaultPrecisions: boolean): Uint32Array | undefined =>
      withLowPrecision(compileStage(compiler, parsed, { ...options, defaultPrecisions }));
    // The defaults count only in a stage that asks for 16 bits itself.
    const rounded = request.lowPrecision && roundedWith(false) && roundedWith(true);
    if (rounded) isRounded = true;
    const words = rounded || compileStage(compiler, parsed, { ...options, hasLines: true });
    const shader = shaderFromSpirv(words, compiler, {
      file: parsed.file,
      placeOf: (line) => parsed.unit.lines[line - 1]?.place ?? parsed.file,
      firstBinding,
      mipmaps: request.mipmaps,
      format: request.format,
      flipsClipSpace: parsed.stage === "vertex",
    });
    const defaults = {
      ...parsed.source.parameters,
      ...parsed.unit.defaults,
      ...initialValues(parsed),
    };
    return { ...shader, defaults };
  };
  const shaders: PassShaders = {
    main: translateStage(main, wirings.main, 0),
    origin: "bottom-left",
  };
  if (vertex) {
    shaders.vertex = translateStage(vertex, wirings.vertex, shaders.main.resources.length);
  }
  return isRounded ? { ...shaders, isRounded } : shaders;
}
