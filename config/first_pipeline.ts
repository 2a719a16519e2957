/**
 * A first pipeline file for a shader, guessed from the names and types of its uniforms.
 *
 * @module
 */
import { basename, extname } from "node:path";
import type { Expression } from "../plugins/pipeline/expression.ts";
import {
  PIPELINE_VERSION,
  type PipelineFile,
  type UniformValue,
} from "../plugins/pipeline/file.ts";
import type { Uniform } from "../plugins/pipeline/reflect.ts";
import { uniformsOf } from "../plugins/pipeline/uniforms.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { isEqual } from "../support/json.ts";

/** Guessed values, by the uniform's name. */
type Values = Record<string, UniformValue>;

/**
 * A guess at a uniform's value for a pass along one axis. `isOnlyStep` says that the shader has one
 * vec2 and no width or height, so that the vec2 must be its step in texture coordinates.
 */
function guess(
  { name, type, slots }: Uniform,
  { across, isOnlyStep }: { across: boolean; isOnlyStep: boolean },
): UniformValue | undefined {
  const along = (x: Expression, y: Expression): UniformValue => across ? [x, 0] : [0, y];
  if (type.startsWith("mat")) return "identity";
  if (slots.length === 2) {
    if (/texel|pixel|inv|rcp/i.test(name) && !isOnlyStep) return ["1 / width", "1 / height"];
    if (/res|size|dim|viewport/i.test(name) && !/texel|pixel|step/i.test(name)) {
      return ["width", "height"];
    }
    return isOnlyStep ? along("radius / width", "radius / height") : along("radius", "radius");
  }
  if (slots.length > 1) return undefined;
  if (/sigma/i.test(name)) return "sigma";
  if (/horiz/i.test(name)) return across ? 1 : 0;
  if (/vert/i.test(name)) return across ? 0 : 1;
  if (/width$/i.test(name)) return "width";
  if (/height$/i.test(name)) return "height";
  if (/^[hv]$/.test(name)) return name === "h" ? "radius / width" : "radius / height";
  return /radius|strength|amount|offset|spread|scale|size|blur|step/i.test(name)
    ? "radius"
    : undefined;
}

/** A value with 1 in place of the parameter `radius`. */
function withUnitRadius(value: UniformValue): UniformValue {
  if (value === "radius") return 1;
  return typeof value === "string" ? value.replace("radius", "1") : value;
}

/** Ones, in the shape of a uniform. */
function placeholderFor({ slots }: Uniform): UniformValue {
  return slots.length > 1 ? slots.map(() => 1) : 1;
}

/** The uniforms' values for one pass, or for two if they differ by axis, and those left at 1. */
function guessPasses(uniforms: readonly Uniform[]): { passValues: Values[]; unknown: string[] } {
  const isOnlyStep = uniforms.filter(({ slots }) => slots.length === 2).length === 1 &&
    !uniforms.some(({ name }) => /width$|height$/i.test(name));
  const guesses = uniforms.map((uniform) => guess(uniform, { across: true, isOnlyStep }));
  // Where a number sets the width, a direction is one pixel long.
  const hasWidth = guesses.includes("sigma") || guesses.includes("radius");

  function valuesFor({ across }: { across: boolean }): Values {
    const entries = uniforms.map((uniform) => {
      const value = guess(uniform, { across, isOnlyStep }) ?? placeholderFor(uniform);
      return [uniform.name, hasWidth && Array.isArray(value) ? value.map(withUnitRadius) : value];
    });
    return Object.fromEntries(entries);
  }

  const across = valuesFor({ across: true });
  const down = valuesFor({ across: false });
  return {
    passValues: isEqual(across, down) ? [across] : [across, down],
    unknown: uniforms.filter((_, index) => guesses[index] === undefined).map(({ name }) => name),
  };
}

function usesRadius(values: Values): boolean {
  return Object.values(values).flat().some((value) => `${value}`.includes("radius"));
}

/** The file's contents, for a place beside the shader, and the uniforms that could not be guessed. */
export async function firstPipeline(
  shaderPath: string,
): Promise<{ file: PipelineFile; unknown: string[] }> {
  const shader = basename(shaderPath);
  const { shaderSource } = await import("../host/importer/pipeline.ts");
  const loadShaders = await shaderSource(shaderPath, [{ shader }]);
  const shaders = loadShaders({ shader, defines: {}, format: DEFAULTS.format });
  const uniforms = uniformsOf(shaders).filter(({ name, isUsed }) =>
    isUsed && !Object.hasOwn(shaders.main.defaults ?? {}, name)
  );
  const { passValues, unknown } = guessPasses(uniforms);
  const textures = shaders.main.resources.filter(({ kind }) => kind === "texture");
  const sources = textures.length > 1
    ? Object.fromEntries(textures.map(({ name }) => [name, "previous"]))
    : undefined;
  const passes = passValues.map((values) => ({ shader, sources, uniforms: values }));
  const parameter = passValues.some(usesRadius) ? { name: "radius", min: 0.1, max: 16 } : undefined;
  return {
    file: {
      schemaVersion: PIPELINE_VERSION,
      id: basename(shader, extname(shader)),
      border: "clamp",
      parameter,
      passes,
    },
    unknown,
  };
}
