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
  const reader = (kind: string, firstLevel: number): string[] => [
    "",
    `fn read${kind}(level: i32, taps: Taps) -> vec4f {`,
    "  switch level {",
    ...range(levelCount + 1).slice(firstLevel).map((level) => {
      const selector = level < levelCount ? `case ${level}` : "default";
      return `    ${selector}: { return sum${kind}(${levelVariable(level)}, ${
        gridOf(level)
      }, taps); }`;
    }),
    "  }",
    "}",
  ];
  const readers = [...reader("Wide", 0), ...reader("Narrow", Math.min(1, levelCount))];
  return [blurredAt, ...constants, ...readers, ""].join("\n");
}
