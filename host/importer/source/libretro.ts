/**
 * What libretro's front end does for a file that holds both stages.
 *
 * @module
 */
import type { UniformValue } from "../../../plugins/pipeline/file.ts";
import type { PassShaders, Shader } from "../../../plugins/pipeline/reflect.ts";
import { type GlslVersion, preprocessStage, type SourceRequest } from "./preprocess.ts";
import { readShaderLines } from "./shader_text.ts";
import { stageMarking } from "./stages.ts";

/** The uniforms that libretro's slang and GLSL formats specify, and what each holds here. */
const BUILT_IN_UNIFORMS: Record<string, UniformValue> = {
  SourceSize: ["width", "height", "1 / width", "1 / height"],
  OriginalSize: ["imageWidth", "imageHeight", "1 / imageWidth", "1 / imageHeight"],
  TextureSize: ["width", "height"],
  InputSize: ["width", "height"],
  FrameCount: 0,
  FrameDirection: 1,
};
const OUTPUT_SIZE = ["targetWidth", "targetHeight", "1 / targetWidth", "1 / targetHeight"];

/** Whether a pass's file holds its vertex stage too. A pass that picks a stage itself gets just that. */
export function holdsBothStages({ shader, defines, prelude = "" }: SourceRequest): boolean {
  const marking = stageMarking(readShaderLines(shader));
  const picksStage = "FRAGMENT" in defines || /#\s*define\s+FRAGMENT\b/.test(prelude);
  return marking === "pragma" || (marking === "macro" && !picksStage);
}

/** The shaders, with values for the format's own uniforms and for each `#pragma parameter`. */
export function withLibretroDefaults(
  shaders: PassShaders,
  request: SourceRequest,
  pipelinePath: string,
): PassShaders {
  const predefined = ({ number, isEs }: GlslVersion): Record<string, number> => ({
    __VERSION__: number,
    ...isEs && { GL_ES: 1, GL_FRAGMENT_PRECISION_HIGH: 1 },
  });
  const { parameters } = preprocessStage(request, "fragment", pipelinePath, predefined);
  const isSlang = stageMarking(readShaderLines(request.shader)) === "pragma";
  const OutputSize = OUTPUT_SIZE.slice(0, isSlang ? 4 : 2);
  const withDefaults = (shader: Shader): Shader => ({
    ...shader,
    defaults: { ...BUILT_IN_UNIFORMS, OutputSize, ...parameters, ...shader.defaults },
  });
  const { main, vertex } = shaders;
  return { ...shaders, main: withDefaults(main), vertex: vertex && withDefaults(vertex) };
}
