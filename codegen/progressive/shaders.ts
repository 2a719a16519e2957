/**
 * The progressive cascade's shader in each language. The WGSL holds the filter's own code. The others
 * share `blurred_at.glsl`, which keeps to what GLSL and HLSL have in common but for the names of types.
 *
 * @module
 */
import { halvingTaps } from "../../filters/cascade/progressive.ts";
import { levelCountFor } from "../../filters/cascade/progressive_levels.ts";
import {
  blurredAtWgsl,
  levelVariable,
  SHADER_CONSTANTS,
} from "../../filters/cascade/progressive_shader.ts";
import { MAX_SIGMA } from "../../filters/filter.ts";
import { floatLiteral } from "../../gpu/tap_shader.ts";
import { range } from "../../support/numbers.ts";
import { comment } from "../shaders/comment.ts";
import { roundingFunction, roundingStatement } from "../shaders/functions.ts";
import { glslEs } from "../shaders/glsl.ts";
import { hlsl } from "../shaders/hlsl.ts";
import type { Language } from "../shaders/language.ts";
import { VERTEX_STAGE } from "../shaders/manifest.ts";
import { wgsl } from "../shaders/wgsl.ts";
import blurredAtGlsl from "./blurred_at.glsl" with { type: "text" };

/** The levels that the largest σ needs. */
export const MAX_LEVELS: number = levelCountFor(MAX_SIGMA);

const UNIFORM_VECTORS = MAX_LEVELS + 2;
const OPTIONS = `uniforms[${UNIFORM_VECTORS - 1}]`;
const ROUNDING_STATEMENT = `if (${OPTIONS}.w != 0.0) { ${roundingStatement("rgba16float")} }`;

/** What differs between WGSL and the languages of C's family. */
interface Parts {
  uniforms: string;
  /** Defines `blurredAt`. */
  functions: string[];
  /** Declares `sum` as the pixel's result. */
  combineBody: string[];
}

function wgslParts(): Parts {
  return {
    uniforms: `@group(0) @binding(2) var<uniform> uniforms: array<vec4f, ${UNIFORM_VECTORS}>;`,
    functions: [blurredAtWgsl(MAX_LEVELS, (level) => `uniforms[${level}]`)],
    combineBody: [
      "let maskTexel = vec2i(position.xy * uniforms[0].xy * vec2f(textureDimensions(mask)));",
      `let sigma = textureLoad(mask, maskTexel, 0).r * ${OPTIONS}.x;`,
      `if !(sigma > 0.0 && ${OPTIONS}.y > 0.0) { return ${wgsl.load("source")}; }`,
      `var sum = blurredAt(position.xy, min(sigma, ${OPTIONS}.y), i32(${OPTIONS}.z));`,
      ROUNDING_STATEMENT,
    ],
  };
}

/** A function that sums some taps of whichever level it is given. */
function readerInC(kind: string, firstLevel: number): string[] {
  const branches = range(MAX_LEVELS + 1).slice(firstLevel).map((level) => {
    const call = `return sum${kind}(${levelVariable(level)}, uniforms[${level}], taps);`;
    return level < MAX_LEVELS ? `  if (level == ${level}) ${call}` : `  ${call}`;
  });
  return [`vec4 read${kind}(int level, Taps taps) {`, ...branches, "}"];
}

/** GLSL with the names of HLSL's types. */
function asHlsl(code: string): string {
  return code
    .replace(/\bvec(\d)/g, "float$1")
    .replace(/\bivec(\d)/g, "int$1")
    .replace(/\bsampler2D\b/g, "Texture2D<float4>")
    .replace(/^const /gm, "static const ");
}

function partsInC(language: Language, uniformBlock: (declaration: string) => string): Parts {
  const isHlsl = language === hlsl;
  const translated = (lines: string[]): string[] => isHlsl ? lines.map(asHlsl) : lines;
  const constants = Object.entries(SHADER_CONSTANTS).map(([name, value]) =>
    Array.isArray(value)
      ? `const vec4 ${name} = vec4(${value.map(floatLiteral).join(", ")});`
      : `const float ${name} = ${floatLiteral(value)};`
  );
  const readers = [...readerInC("Wide", 0), "", ...readerInC("Narrow", 1)];
  const { position } = language;
  const maskRead = isHlsl ? "mask.Load(int3(maskTexel, 0))" : "texelFetch(mask, maskTexel, 0)";
  return {
    uniforms: uniformBlock(`${language.vector(4)} uniforms[${UNIFORM_VECTORS}];`),
    functions: translated([
      // In GLSL ES, a function's sampler is lowp by default.
      ...language === glslEs ? ["precision highp sampler2D;"] : [],
      ...constants,
      "",
      "vec4 readBilinear(sampler2D level, vec2 uv) {",
      `  return ${language.sample("level", "uv")};`,
      "}",
      "",
      blurredAtGlsl.replace("// READERS", readers.join("\n")),
    ]),
    combineBody: translated([
      language.texelSize("maskTexelSize", "mask"),
      `ivec2 maskTexel = ivec2(${position} * uniforms[0].xy / maskTexelSize);`,
      `float sigma = ${maskRead}.r * ${OPTIONS}.x;`,
      "vec4 sum;",
      `if (sigma > 0.0 && ${OPTIONS}.y > 0.0) {`,
      `  sum = blurredAt(${position}, min(sigma, ${OPTIONS}.y), int(${OPTIONS}.z));`,
      `  ${ROUNDING_STATEMENT}`,
      "} else {",
      `  sum = ${language.load("source")};`,
      "}",
    ]),
  };
}

function halveBody(language: Language): string[] {
  const taps = halvingTaps().map(({ dx, dy, weight }) => {
    const offset = `${language.vector(2)}(${floatLiteral(dx)}, ${floatLiteral(dy)})`;
    return `sum += ${floatLiteral(weight)} * ${
      language.sample("source", `uv + ${offset} * texel`)
    };`;
  });
  return [
    language.constant("texel", "uniforms[0].xy"),
    language.constant("uv", `2.0 * ${language.position} * texel + uniforms[0].zw`),
    language.zeroSum,
    ...taps,
    ROUNDING_STATEMENT,
  ];
}

/** The whole shader, with the stages `halve` and `combine`. */
export function progressiveShader(language: Language): string {
  const { source } = language.dynamic;
  const parts = typeof source === "string" ? wgslParts() : partsInC(language, source.uniformBlock);
  // The uniforms take the binding after the source's, as they do for a uniform blur.
  const first = language.firstSourceBinding;
  const textures = [
    { variable: "source", binding: first },
    { variable: "mask", binding: first + 2 },
    ...range(MAX_LEVELS).map((index) => ({
      variable: levelVariable(index + 1),
      binding: first + 3 + index,
    })),
  ];
  const sections = [
    [
      ...language.preamble,
      "// A blur whose sigma varies by pixel. blur.md says how to run it.",
      ...language.resources(textures),
    ],
    [
      ...comment(
        "For the source and then each level: a texel's size, and where the target's corner lies. The " +
          "last holds the mask's scale, the largest sigma, the count of levels, and whether to round.",
      ),
      parts.uniforms,
    ],
    language.vertexStage(VERTEX_STAGE),
    roundingFunction(language, "rgba16float"),
    language.fragmentStage("halve", halveBody(language), []),
    // A stage in WGSL leaves out what it is told to declare, so there the functions follow it.
    language.fragmentStage("combine", parts.combineBody, parts.functions),
    typeof source === "string" ? parts.functions : [],
  ];
  return sections.map((lines) => lines.join("\n")).join("\n\n").trimEnd() + "\n";
}
