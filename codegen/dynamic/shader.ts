/**
 * The one shader that draws every pass of a dynamic export.
 *
 * @module
 */
import {
  cubicFunction,
  cubicSample,
  roundingFunction,
  roundingStatement,
} from "../shaders/functions.ts";
import { indent, type Language } from "../shaders/language.ts";
import { VERTEX_STAGE } from "../shaders/manifest.ts";

/** One for the step and the tap counts, and the planners' `MAX_TAPS`. */
const UNIFORM_VECTORS = 25;
/** The most taps along an axis that fit between the first uniform vector and the last. */
export const MAX_TAPS_PER_AXIS: number = UNIFORM_VECTORS - 2;
/** The ways that a pass can read its source, as the shader and the planners number them. */
export const READS = { bilinear: 0, cubic: 1, copy: 2 } as const;

const LEVEL_FORMAT = "rgba16float";

/** The shader's whole text. */
export function dynamicShader(language: Language): string {
  const { source } = language.dynamic;
  const functions = [
    "",
    ...cubicFunction(language),
    "",
    ...roundingFunction(language, LEVEL_FORMAT),
    "",
  ];
  if (typeof source === "string") return source + functions.join("\n");
  const uniforms = [
    "// The first holds the step and the tap counts. Each of the next holds an offset and weight across,",
    "// and down. The last holds the size of a source texel, the way to read, and whether to round.",
    source.uniformBlock(`${language.vector(4)} uniforms[${UNIFORM_VECTORS}];`),
  ];
  return [
    ...language.preamble,
    "// One pass of a blur whose sigma and size are chosen at run time. blur.md says how to run it.",
    ...language.resources([{ variable: "source", binding: language.firstSourceBinding }]),
    ...language.vertexStage(VERTEX_STAGE),
    ...functions,
    ...language.fragmentStage("blur", bodyInC(language), uniforms),
    "",
  ].join("\n");
}

/** The fragment stage's statements, in a language of C's family. */
function bodyInC(language: Language): string[] {
  const read = (uv: string): string => language.sample("source", uv);
  const tap = read(`uv + ${language.vector(2)}(uniforms[i].x, uniforms[j].z)`);
  const bothAxes = { across: true, down: true };
  const cubic = cubicSample(language, bothAxes, { uv: "centre", texel: "options" });
  return [
    language.constant("uv", `${language.position} * uniforms[0].xy`),
    language.constant("options", `uniforms[${UNIFORM_VECTORS - 1}]`, 4),
    language.zeroSum,
    `if (options.z == ${READS.copy}.0) {`,
    `  sum = ${language.load("source")};`,
    `} else if (options.z == ${READS.cubic}.0) {`,
    ...indent([
      language.constant("centre", "uv + uniforms[1].xz"),
      ...cubic.declarations,
      ...cubic.reads.map(({ weight, place }) => `sum += ${weight} * ${read(place)};`),
    ]),
    "} else {",
    "  for (int j = 1; j <= int(uniforms[0].w); j++) {",
    "    for (int i = 1; i <= int(uniforms[0].z); i++) {",
    `      sum += uniforms[i].y * uniforms[j].w * ${tap};`,
    "    }",
    "  }",
    "}",
    `if (options.w != 0.0) ${roundingStatement(LEVEL_FORMAT)}`,
  ];
}
