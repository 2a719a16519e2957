/**
 * Reads what a WGSL shader needs to be given, and moves its bindings to where the executor binds.
 *
 * @module
 */
// @ts-types="wgsl_reflect"
import {
  ResourceType,
  type TypeInfo,
  type VariableInfo,
  WgslReflect,
} from "wgsl_reflect/wgsl_reflect.module.js";
import { InputError } from "../../support/errors.ts";
import { range } from "../../support/numbers.ts";
import type { UniformValue } from "./file.ts";

/** A uniform that can be set: where each of its numbers lies in its buffer. */
export interface Uniform {
  name: string;
  /** Its WGSL type. */
  type: string;
  slots: { offset: number; scalar: string }[];
  /** Whether any code reads it. One that none does need not be set. */
  isUsed: boolean;
}

/** One binding of a shader. */
export type Resource =
  | { kind: "texture" | "storageTexture" | "sampler"; name: string }
  | { kind: "uniform"; name: string; bytes: number; uniforms: Uniform[] };

/** One stage, ready to be planned. It is plain data, so a page can carry it. */
export interface Shader {
  /** WGSL whose bindings are in group 0, in the order of `resources`. */
  code: string;
  /** The file, where `code` still has its lines. */
  file?: string;
  stage: "vertex" | "fragment" | "compute";
  entryPoint: string;
  resources: Resource[];
  workgroupSize?: [number, number];
  /** How many vertices to draw. */
  vertices?: number;
  /** Values for uniforms that the file leaves unset. */
  defaults?: Record<string, UniformValue>;
}

/** The shaders of one pass. A vertex stage's bindings follow the main stage's. */
export interface PassShaders {
  main: Shader;
  /** It may still have its `@location` inputs, which the plan feeds. */
  vertex?: Shader;
  /** Set for shaders written for GL, whose translator flips clip space so that row 0 is at y = -1. */
  origin?: "bottom-left";
  /** Whether either rounds a value to 16 bits, as a request for `lowPrecision` may make it. */
  isRounded?: boolean;
}

/** The bindings of both stages of a pass, in order. */
export function resourcesOf({ main, vertex }: PassShaders): Resource[] {
  return [...main.resources, ...vertex?.resources ?? []];
}

/** Which entry point to take from a module, and where to bind its resources. */
export interface ReflectOptions {
  stages: Shader["stage"][];
  /** The function's name. It is needed if the module has several of those stages. */
  entry?: string;
  firstBinding?: number;
}

/** How far past the used bindings the unused ones are moved. */
const UNUSED_BINDING_GAP = 64;
const SCALAR_BY_SUFFIX: Record<string, string> = { f: "f32", i: "i32", u: "u32", h: "f16" };

/** A module's entry point and resources, or nothing if it has no such stage. */
export function reflect(
  code: string,
  { stages, entry, firstBinding = 0 }: ReflectOptions,
): Shader | undefined {
  const module = new WgslReflect(code);
  const entries = stages.flatMap((stage) => module.entry[stage]);
  const chosen = entry === undefined && entries.length < 2
    ? entries[0]
    : entries.find(({ name }) => name === entry);
  if (!chosen && entries.length > 0) {
    throw new InputError(`set "entry" to one of ${entries.map(({ name }) => name).join(", ")}`);
  }
  // A vertex stage that reads buffers cannot be fed, and the full-screen triangle stands in for it.
  const isFed = chosen?.stage !== "vertex" ||
    chosen.inputs.every(({ locationType }) => locationType === "builtin");
  if (!chosen || !isFed) return undefined;

  const variables = module.getBindGroups().flat().filter(Boolean);
  const used = variables.filter(({ name }) =>
    chosen.resources.some((resource) => resource.name === name)
  );
  const stage = chosen.stage as Shader["stage"];
  const shader: Shader = {
    code: withBindings(code, used.map(({ name }) => name), firstBinding),
    stage,
    entryPoint: chosen.name,
    resources: used.map((variable) => resourceOf(variable, code)),
  };
  if (stage === "compute") {
    const attribute = chosen.attributes?.find(({ name }) => name === "workgroup_size");
    const sides = [attribute?.value ?? []].flat().map((side) => integerValue(side, code));
    shader.workgroupSize = [sides[0]!, sides[1] ?? 1];
  }
  return shader;
}

/** The value of an integer literal, or of a constant that `code` sets to one. */
function integerValue(literalOrName: string, code: string): number {
  const declaration = new RegExp(`\\b(?:const|override)\\s+${literalOrName}\\b[^=;]*=\\s*(\\d+)`);
  return parseInt(declaration.exec(code)?.[1] ?? literalOrName);
}

/** Renumbers the bindings. Lines stay where they were, so errors point into the author's file. */
function withBindings(code: string, used: readonly string[], first: number): string {
  let unused = first + used.length + UNUSED_BINDING_GAP;
  return code.replace(
    /((?:@(?:group|binding)\s*\([^)]*\)\s*){2})(var\s*(?:<[^>]*>)?\s*(\w+))/g,
    (_, old: string, rest, name) => {
      const binding = used.includes(name) ? first + used.indexOf(name) : unused++;
      return `@group(0) @binding(${binding}) ${old.replace(/[^\n]/g, "")}${rest}`;
    },
  );
}

function resourceOf({ name, type, resourceType }: VariableInfo, code: string): Resource {
  if (type.name === "sampler") return { kind: "sampler", name };
  if (type.name === "texture_2d") return { kind: "texture", name };
  if (type.name === "texture_storage_2d") return { kind: "storageTexture", name };
  if (resourceType !== ResourceType.Uniform) {
    throw new InputError(
      `"${name}" is a ${type.name}, and a pipeline file binds only 2D textures, samplers and uniforms`,
    );
  }
  const withoutComments = code.replace(/\/\/.*/g, "");
  const uniforms = leavesOf(name, type, 0).map((uniform) => {
    const mentions = withoutComments.match(new RegExp(`\\b${uniform.name}\\b`, "g")) ?? [];
    // Its declaration is one of them.
    return { ...uniform, isUsed: mentions.length > 1 };
  });
  return { kind: "uniform", name, bytes: 16 * Math.ceil(type.size / 16), uniforms };
}

type Composite = TypeInfo & {
  members?: { name: string; type: TypeInfo; offset: number }[];
  format?: TypeInfo;
  count?: number;
  stride?: number;
};

/** A struct's members are set by their own names. An array of structs is one long list of numbers. */
function leavesOf(name: string, type: Composite, offset: number): Omit<Uniform, "isUsed">[] {
  if (type.members) {
    return type.members.flatMap((member) =>
      leavesOf(member.name, member.type, offset + member.offset)
    );
  }
  return [{ name, type: type.getTypeName(), slots: slotsOf(type, offset) }];
}

function slotsOf(type: Composite, offset: number): Uniform["slots"] {
  if (type.members) {
    return type.members.flatMap((member) => slotsOf(member.type, offset + member.offset));
  }
  if (type.isArray) {
    return range(type.count!).flatMap((n) => slotsOf(type.format!, offset + n * type.stride!));
  }
  const [, columns = "1", rows = "1", suffix] =
    /^(?:mat(\d)x|vec)(\d)(\w?)/.exec(type.getTypeName()) ?? [];
  const scalar = suffix ? SCALAR_BY_SUFFIX[suffix]! : type.format?.name ?? type.name;
  const bytes = scalar === "f16" ? 2 : 4;
  // A column of three numbers is padded to four.
  const columnStride = rows === "2" ? 2 : 4;
  return range(Number(columns)).flatMap((column) =>
    range(Number(rows)).map((row) => ({
      scalar,
      offset: offset + bytes * (column * columnStride + row),
    }))
  );
}
