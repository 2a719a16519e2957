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

/** A guess at a uniform's value for a pass along one axis. */
function guess(
  { name, type, slots }: Uniform,
  across: boolean,
  isOnlyStep: boolean,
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
  if (/horiz/i.test(name)) return +across;
  if (/vert/i.test(name)) return +!across;
  if (/width$/i.test(name)) return "width";
  if (/height$/i.test(name)) return "height";
  if (/^[hv]$/.test(name)) return name === "h" ? "radius / width" : "radius / height";
  return /radius|strength|amount|offset|spread|scale|size|blur|step/i.test(name)
    ? "radius"
    : undefined;
}

/** The file's contents, for a place beside the shader, and the uniforms that could not be guessed. */
export async function firstPipeline(
  shaderPath: string,
): Promise<{ file: PipelineFile; unknown: string[] }> {
  const shader = basename(shaderPath);
  const { shaderSource } = await import("../host/importer/pipeline.ts");
  const shaders = (await shaderSource(shaderPath, [{ shader }]))({
    shader,
    defines: {},
    format: DEFAULTS.format,
  });
  const uniforms = uniformsOf(shaders).filter(({ name, isUsed }) =>
    isUsed && !Object.hasOwn(shaders.main.defaults ?? {}, name)
  );
  const isOnlyStep = uniforms.filter(({ slots }) => slots.length === 2).length === 1 &&
    !uniforms.some(({ name }) => /width$|height$/i.test(name));
  // Where a number sets the width, a direction is one pixel long.
  const hasWidth = uniforms.some((uniform) =>
    /^(sigma|radius)$/.test(`${guess(uniform, true, isOnlyStep)}`)
  );
  const valuesFor = (across: boolean): Record<string, UniformValue> =>
    Object.fromEntries(uniforms.map((uniform) => {
      const value = guess(uniform, across, isOnlyStep) ??
        (uniform.slots.length > 1 ? uniform.slots.map(() => 1) : 1);
      const unit = (part: UniformValue): UniformValue =>
        part === "radius" ? 1 : typeof part === "string" ? part.replace("radius", "1") : part;
      return [uniform.name, hasWidth && Array.isArray(value) ? value.map(unit) : value];
    }));
  const both = [valuesFor(true), valuesFor(false)];
  const textures = shaders.main.resources.filter(({ kind }) => kind === "texture");
  const sources = textures.length > 1
    ? Object.fromEntries(textures.map(({ name }) => [name, "previous"]))
    : undefined;
  const passes = (isEqual(both[0], both[1]) ? [both[0]] : both).map((values) => ({
    shader,
    sources,
    uniforms: values,
  }));
  const parameter = both.some((values) => Object.values(values).flat().join().includes("radius"))
    ? { name: "radius", min: 0.1, max: 16 }
    : undefined;
  return {
    file: {
      schemaVersion: PIPELINE_VERSION,
      id: basename(shader, extname(shader)),
      border: "clamp",
      parameter,
      passes,
    },
    unknown: uniforms.filter((uniform) => guess(uniform, true, isOnlyStep) === undefined).map((
      { name },
    ) => name),
  };
}
