/**
 * From a stage in SPIR-V to one in WGSL. Every language that compiles to SPIR-V ends here.
 *
 * @module
 */
import type { TextureFormat } from "../../../image/formats.ts";
import { reflect, type Shader, type Uniform } from "../../../plugins/pipeline/reflect.ts";
import { InputError, messageOf } from "../../../support/errors.ts";
import type { GlslCompiler } from "../glsl_compiler.ts";
import { lowerBarriers } from "./barriers.ts";
import { pairAtEachRead, splitCombinedSamplers } from "./combined_samplers.ts";
import { type PlaceOf, stripDebugInfo } from "./debug_info.ts";
import { chooseEntryPoint, keepEntryPoint } from "./entry_point.ts";
import { lowerFloatTests, lowerInverseHyperbolics, lowerModf } from "./float_functions.ts";
import { readSpirv, type SpirvModule, writeSpirv } from "./module.ts";
import { type AuthorsNames, inAuthorsNames, memberSuffix, renameForWgsl } from "./names.ts";
import { lowerNewerVersions } from "./newer_versions.ts";
import { fillImageFormats, numberBindings, requireBindable } from "./resources.ts";
import { freezeSpecConstants } from "./spec_constants.ts";
import { foldOffsets, readLevelZero } from "./texture_reads.ts";
import { joinUniformBlocks, type MatrixMember, withAlignedMembers } from "./uniform_blocks.ts";
import { tintRefusal, Unsupported } from "./unsupported.ts";
import { flipClipSpace, ignorePointSize } from "./vertex_outputs.ts";

/** How to translate a stage. */
export interface SpirvOptions {
  /** The author's file, for errors that have no line. */
  file: string;
  /** The author's `file:line` for an `OpLine`. By default it is what the `OpLine` says. */
  placeOf?: PlaceOf;
  /** The stages to choose an entry point from. By default, all. */
  stages?: Shader["stage"][];
  /** The entry point's name. It is needed if there are several. */
  entry?: string;
  /** Where a vertex stage's bindings start: after the main stage's. */
  firstBinding?: number;
  /** If true, a fragment stage's reads that state no level choose one. Otherwise they read level 0. */
  mipmaps?: boolean;
  /** The format of a storage image that declares none. */
  format?: TextureFormat;
  /** Values for specialisation constants, by name or as `constant_3`. Other keys are ignored. */
  constants?: Record<string, string>;
  /** Negates a vertex stage's y, for a shader that expects row 0 at y = -1. */
  flipsClipSpace?: boolean;
}

/** WGSL refuses these calls wherever it cannot prove that neighbouring pixels all make them. */
const DERIVATIVE_CALL = /\b(dpd[xy]\w*|fwidth\w*|textureSample|textureSampleBias)\(/;

/**
 * One stage as WGSL, whose uniforms, textures and vertex inputs have their author's names. Throws
 * an `InputError`, which starts with the author's file, for what cannot be translated.
 */
export function shaderFromSpirv(
  words: Uint32Array,
  compiler: Pick<GlslCompiler, "toWgsl">,
  options: SpirvOptions,
): Shader {
  let names: AuthorsNames = new Map();
  try {
    const module = readSpirv(words);
    const { stage, matrices } = lower(module, options);
    names = renameForWgsl(module);
    const code = toWgsl(module, compiler);
    const shader = reflect(code, { stages: [stage], firstBinding: options.firstBinding })!;
    return asAuthored(shader, names, matrices);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const place = error instanceof Unsupported ? error.place : undefined;
    throw new InputError(`${place ?? options.file}: ${inAuthorsNames(error.message, names)}`);
  }
}

/** Leaves a module with one stage, and only what Tint and WGSL have. */
function lower(
  module: SpirvModule,
  options: SpirvOptions,
): { stage: Shader["stage"]; matrices: MatrixMember[] } {
  const { stages = ["vertex", "fragment", "compute"] } = options;
  const entry = chooseEntryPoint(module, stages, options.entry);
  stripDebugInfo(module, options.placeOf ?? ((line, file) => `${file || options.file}:${line}`));
  keepEntryPoint(module, entry);
  freezeSpecConstants(module, options.constants ?? {});
  lowerNewerVersions(module);
  splitCombinedSamplers(module);
  requireBindable(module);
  if (!options.mipmaps || entry.stage !== "fragment") readLevelZero(module);
  foldOffsets(module);
  pairAtEachRead(module);
  lowerFloatTests(module);
  lowerModf(module);
  lowerInverseHyperbolics(module);
  lowerBarriers(module);
  ignorePointSize(module);
  if (options.flipsClipSpace) flipClipSpace(module);
  fillImageFormats(module, options.format ?? "rgba16float");
  const matrices = joinUniformBlocks(module);
  numberBindings(module);
  return { stage: entry.stage!, matrices };
}

function toWgsl(module: SpirvModule, compiler: Pick<GlslCompiler, "toWgsl">): string {
  let code: string;
  try {
    code = withAlignedMembers(compiler.toWgsl(writeSpirv(module)));
  } catch (error) {
    throw tintRefusal(module, messageOf(error));
  }
  return DERIVATIVE_CALL.test(code) ? `diagnostic(off, derivative_uniformity);\n${code}` : code;
}

/** A reflected stage, with the names and matrices that its author declared. */
function asAuthored(shader: Shader, names: AuthorsNames, matrices: MatrixMember[]): Shader {
  const resources = shader.resources.map((resource) => {
    const name = inAuthorsNames(resource.name, names);
    if (resource.kind !== "uniform") return { ...resource, name };
    const uniforms = resource.uniforms.map((uniform) => {
      const matrix = matrices.find(({ struct, member }) =>
        uniform.name.endsWith(memberSuffix(struct, member))
      );
      return {
        ...(matrix ? asMatrix(uniform, matrix) : uniform),
        name: inAuthorsNames(uniform.name, names),
        qualifiedName: uniform.qualifiedName?.split(".")
          .map((part) => inAuthorsNames(part, names)).join("."),
      };
    });
    return { ...resource, name, uniforms };
  });
  const inputs = shader.inputs?.map((input) => ({
    ...input,
    name: inAuthorsNames(input.name, names),
  }));
  return { ...shader, resources, inputs };
}

/** A matrix uniform that takes its numbers in the order in which its author's buffer holds them. */
function asMatrix(uniform: Uniform, { columns, rows, isArray, isRowMajor }: MatrixMember): Uniform {
  // Tint makes an array of a matrix that has two rows.
  const type = isArray ? uniform.type : `mat${columns}x${rows}f`;
  if (!isRowMajor) return { ...uniform, type };
  const slots = uniform.slots.map((_, index) => {
    const within = index % (columns * rows);
    const row = Math.floor(within / columns);
    return uniform.slots[index - within + (within % columns) * rows + row]!;
  });
  return { ...uniform, type, slots };
}
