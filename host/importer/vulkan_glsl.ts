/**
 * Rewrites GLSL as people write it, from ES 1.00 to 4.50, into the Vulkan GLSL that compiles to
 * SPIR-V. Each change is made in place, so lines keep their numbers, and `#if` still decides what
 * exists.
 *
 * @module
 */
import type { UniformValue } from "../../plugins/pipeline/file.ts";
import { Declarations, type Linking } from "./glsl_declarations.ts";
import type { SourceLine } from "./includes.ts";

/** What is added to a name that newer GLSL has taken for itself. */
export const RENAMED = "_bb";
/** The function that stands for `texture` and its older names. */
export const TEXTURE_FUNCTION = "blurbench_texture";
/** GLSL ES's default precisions, where they are not Vulkan's `highp` (GLSL ES 3.00, §4.5.4). */
const ES_PRECISIONS = {
  vertex: "precision lowp texture2D;",
  fragment: "precision lowp texture2D; precision mediump int;",
};
/** The one sampler that every texture is read through. */
const SAMPLER = "blurbench_sampler";

const SAMPLING: Record<string, string> = {
  texture: "blurbench_texture",
  texture2D: "blurbench_texture",
  textureLod: "blurbench_texture",
  texture2DLod: "blurbench_texture",
  texture2DLodEXT: "blurbench_texture",
  textureOffset: "blurbench_offset",
  textureLodOffset: "blurbench_lodOffset",
  textureGather: "blurbench_gather",
  texelFetch: "blurbench_fetch",
  texelFetchOffset: "blurbench_fetchOffset",
  textureSize: "blurbench_size",
  sampler2D: "blurbench_first",
};
const WORDS: Record<string, string> = {
  sampler2D: "texture2D",
  main: "blurbench_main",
  gl_FragColor: "blurbench_color[0]",
  gl_FragData: "blurbench_color",
  gl_VertexID: "gl_VertexIndex",
  GL_ES: "BLURBENCH_ES",
  GL_FRAGMENT_PRECISION_HIGH: "BLURBENCH_HIGH",
  __VERSION__: "BLURBENCH_VERSION",
};
const TAKEN =
  /^(sample|buffer|shared|filter|patch|active|common|partition|resource|input|output|half|precise|coherent|restrict|subroutine)$/;

/** There are no mip levels, so level 0 is read, which is allowed in any branch or loop. */
const LIBRARY = `
layout(set = 0, binding = 0) uniform sampler ${SAMPLER};
#define blurbench_first(image, unused) image
#define BLURBENCH_BOTH(image) sampler2D(image, ${SAMPLER})
vec4 blurbench_texture(texture2D image, vec2 uv) { return textureLod(BLURBENCH_BOTH(image), uv, 0.0); }
vec4 blurbench_texture(texture2D image, vec2 uv, float level) { return blurbench_texture(image, uv); }
#define blurbench_offset(image, uv, offset) textureLodOffset(BLURBENCH_BOTH(image), uv, 0.0, offset)
#define blurbench_lodOffset(image, uv, level, offset) blurbench_offset(image, uv, offset)
#define blurbench_gather(image, uv, channel) textureGather(BLURBENCH_BOTH(image), uv, channel)
#define blurbench_fetch(image, at, level) texelFetch(BLURBENCH_BOTH(image), at, 0)
#define blurbench_fetchOffset(image, at, level, offset) blurbench_fetch(image, (at) + (offset), 0)
#define blurbench_size(image, level) textureSize(BLURBENCH_BOTH(image), 0)`;

/** A stage, rewritten. */
export interface VulkanGlsl {
  source: string;
  /** The initial values of its uniforms. */
  defaults: Record<string, UniformValue>;
  hasAttributes: boolean;
}

/** Rewrites one stage. The compiler's line numbers then count `lines` from 1. */
export function toVulkanGlsl(
  lines: readonly SourceLine[],
  stage: "vertex" | "fragment",
  linking: Linking,
): VulkanGlsl {
  const original = lines.map(({ text }) => text).join("\n");
  const [, version = "100", es] = /^\s*#\s*version\s+(\d+)\s*(es)?/m.exec(original) ?? [];
  const text = original.replace(/^[ \t]*#[ \t]*(version|extension|line)\b.*/gm, "")
    .replace(
      /\b[A-Za-z_]\w*\b(?=(\s*\()?)/g,
      (word, call) =>
        (call && Object.hasOwn(SAMPLING, word) && SAMPLING[word]) ||
        (Object.hasOwn(WORDS, word) && WORDS[word]) ||
        (TAKEN.test(word) || (word === "sampler" && !/uniform\s+sampler\s/.test(original))
          ? word + RENAMED
          : word),
    );
  const declarations = new Declarations(stage, linking, text, lines);
  const body = declarations.rewrite();
  const writesColor = stage === "fragment" && text.includes("blurbench_color");
  const isEs = es !== undefined || version === "100";
  const hasEsPrecisions = isEs && linking.precisions === "all";
  const colorType = hasEsPrecisions ? "mediump vec4" : "vec4";
  const head = [
    "#version 450",
    `#define BLURBENCH_VERSION ${version}`,
    "#define BLURBENCH_HIGH 1",
    isEs ? "#define BLURBENCH_ES 1" : "",
    ...Object.entries(linking.defines).map(([name, value]) =>
      `#define ${name} ${value.replace(/\s+/g, " ")}`
    ),
    LIBRARY,
    stage === "fragment" && !linking.varyings ? "layout(location = 0) in vec2 blurbench_uv;" : "",
    writesColor
      ? `layout(location = 0) out vec4 blurbench_output; ${colorType} blurbench_color[1];`
      : "",
    hasEsPrecisions ? ES_PRECISIONS[stage] : "",
    "#line 1",
  ];
  // GL draws row 0 at the bottom of clip space and WebGPU at the top. Flipped, both fill it alike.
  const flip = "gl_Position = vec4(gl_Position.x, -gl_Position.y, 0.0, gl_Position.w);";
  const writeColor = writesColor ? "blurbench_output = blurbench_color[0];" : "";
  const ending = stage === "vertex" ? flip : writeColor;
  const source = `${head.join("\n")}\n${body}\nvoid main() { blurbench_main(); ${ending} }\n`;
  return { source, defaults: declarations.defaults, hasAttributes: declarations.hasAttributes };
}
