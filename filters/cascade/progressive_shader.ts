/**
 * Completes `progressive.wgsl` with its constants and its levels, for the filter and for its export.
 *
 * @module
 */
import { floatLiteral } from "../../gpu/tap_shader.ts";
import { range } from "../../support/numbers.ts";
import blurredAt from "./progressive.wgsl" with { type: "text" };
import fit from "./progressive_fit.json" with { type: "json" };
import { FADE_FROM, sigmaAt, VARIANCE_OFFSET, VARIANCE_SCALE } from "./progressive_levels.ts";

/** The shader's constants by name. A list is the coefficients of a cubic, from its constant term. */
export const SHADER_CONSTANTS: Record<string, number | number[]> = {
  FIRST_SIGMA: sigmaAt(1),
  VARIANCE_SCALE,
  VARIANCE_OFFSET,
  IMAGE_FADE_FROM: FADE_FROM.image,
  IMAGE_SPREAD: fit.image.spread,
  IMAGE_SHARE: fit.image.share,
  LEVEL_FADE_FROM: FADE_FROM.level,
  LEVEL_SPREAD: fit.level.spread,
  LEVEL_SHARE: fit.level.share,
};

/** The shader's variable for a level's texture. */
export function levelVariable(level: number): string {
  return level === 0 ? "source" : `level${level}`;
}

/**
 * The WGSL that defines `blurredAt`. It reads the sampler `bilinear`, and the textures of the image and
 * of `levelCount` levels. `gridOf` gives the expression for a level's `grid`.
 */
export function blurredAtWgsl(levelCount: number, gridOf: (level: number) => string): string {
  const constants = Object.entries(SHADER_CONSTANTS).map(([name, value]) => {
    const literals = [value].flat().map(floatLiteral).join(", ");
    return `const ${name} = ${Array.isArray(value) ? `vec4f(${literals})` : literals};`;
  });
  const levels = range(levelCount + 1);
  // The image is never the next level, but a switch needs a case.
  const nextLevels = levelCount > 0 ? levels.slice(1) : levels;
  return [
    blurredAt,
    ...constants,
    "",
    ...reader("readWide", ["Before", "Middle", "After"], levels, gridOf),
    "",
    ...reader("readNarrow", ["Before", "After"], nextLevels, gridOf),
    "",
  ].join("\n");
}

/** A function that sums a square of taps from one of `levels`. `tapNames` are those along a side. */
function reader(
  name: string,
  tapNames: string[],
  levels: number[],
  gridOf: (level: number) => string,
): string[] {
  const cases = levels.flatMap((level) => {
    const reads = tapNames.flatMap((row) =>
      tapNames.map((column) => {
        const uv = `vec2f(at.${column.toLowerCase()}.x, at.${row.toLowerCase()}.y)`;
        const read = `textureSampleLevel(${levelVariable(level)}, bilinear, ${uv}, 0.0)`;
        return `      sum += at.weight${column}.x * at.weight${row}.y * ${read};`;
      })
    );
    return [
      `    ${level === levels.at(-1) ? "default" : `case ${level}`}: {`,
      `      let at = placedOn(${gridOf(level)}, taps);`,
      ...reads,
      "    }",
    ];
  });
  return [
    `fn ${name}(level: i32, taps: Taps) -> vec4f {`,
    "  var sum = vec4f();",
    "  switch level {",
    ...cases,
    "  }",
    "  return sum;",
    "}",
  ];
}
