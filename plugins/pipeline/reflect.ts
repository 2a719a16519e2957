/**
 * Reads what a WGSL shader needs to be given, and moves its bindings to where the executor binds.
 *
 * @module
 */
// @ts-types="wgsl_reflect"
import {
  type FunctionInfo,
  ResourceType,
  type TemplateInfo,
  type TypeInfo,
  type VariableInfo,
  WgslReflect,
} from "wgsl_reflect/wgsl_reflect.module.js";
import { withParsableNames } from "../../gpu/counting/parsable_names.ts";
import { Tokens } from "../../gpu/counting/tokens.ts";
import { InputError } from "../../support/errors.ts";
import { range } from "../../support/numbers.ts";
import { evaluate } from "./expression.ts";
import type { UniformValue } from "./file.ts";
import { attributesOf } from "./wgsl_attributes.ts";

/** A uniform that can be set: where each of its numbers lies in its buffer. */
export interface Uniform {
  name: string;
  /** For a struct's member, such as `near.gain`. It sets this one alone, where several share a name. */
  qualifiedName?: string;
  /** Its WGSL type. */
  type: string;
  slots: { offset: number; scalar: string }[];
  /** For an array, how many numbers make one element. */
  elementLength?: number;
  /** Whether any code reads it. One that none does need not be set. */
  isUsed: boolean;
}

/** One binding of a shader. */
export type Resource =
  | { kind: "texture" | "sampler"; name: string }
  | { kind: "storageTexture"; name: string; format: string }
  | { kind: "uniform"; name: string; bytes: number; uniforms: Uniform[] };

/** An input or a varying: a scalar or a vector at a location. */
export interface Slot {
  name: string;
  location: number;
  /** Its WGSL type. */
  type: string;
  components: number;
}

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
  /** Its `@location` inputs: a vertex stage's attributes, or a fragment stage's varyings. */
  inputs?: Slot[];
  /** Whether a fragment stage reads its own position. */
  readsPosition?: boolean;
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
  source: string,
  { stages, entry, firstBinding = 0 }: ReflectOptions,
): Shader | undefined {
  const code = withParsableNames(source);
  const module = new WgslReflect(code);
  const entries = stages.flatMap((stage) => module.entry[stage]);
  const chosen = entry === undefined && entries.length < 2
    ? entries[0]
    : entries.find(({ name }) => name === entry);
  if (!chosen && entries.length > 0) {
    throw new InputError(`set "entry" to one of ${entries.map(({ name }) => name).join(", ")}`);
  }
  if (!chosen) return undefined;
  if (chosen.stage === "fragment") requireOneColor(chosen);

  const tokens = new Tokens(code);
  const variables = module.getBindGroups().flat().filter(Boolean);
  const used = variables.filter(({ name }) =>
    chosen.resources.some((resource) => resource.name === name)
  );
  const stage = chosen.stage as Shader["stage"];
  const shader: Shader = {
    code: withBindings(tokens, used.map(({ name }) => name), firstBinding),
    stage,
    entryPoint: chosen.name,
    resources: used.map((variable) => resourceOf(variable, tokens)),
    inputs: locationsOf(chosen.inputs),
  };
  if (chosen.inputs.some(({ location }) => location === "position")) shader.readsPosition = true;
  if (stage === "compute") shader.workgroupSize = workgroupSizeOf(chosen.name, tokens);
  return shader;
}

/** Those of a stage's inputs or outputs that are not built in. */
export function locationsOf(variables: FunctionInfo["outputs"]): Slot[] {
  return variables.filter(({ locationType }) => locationType === "location").map((variable) => {
    const type = variable.type!.getTypeName();
    const components = type.startsWith("vec") ? Number(type[3]) : 1;
    return { name: variable.name, location: Number(variable.location), type, components };
  });
}

/** A shader whose storage texture has another format. */
export function withStorageFormat(shader: Shader, format: string): Shader {
  const tokens = new Tokens(shader.code);
  const replacements = tokens.indicesOf("texture_storage_2d")
    .map((type) => ({ from: type + 2, to: type + 3, text: format }));
  return { ...shader, code: tokens.replaced(replacements) };
}

function requireOneColor({ outputs }: FunctionInfo): void {
  if (outputs.length === 0) throw new InputError("its fragment shader writes no colour");
  const other = outputs.find(({ location }) => `${location}` !== "0");
  if (!other) return;
  throw new InputError(
    `it writes "${
      other.name || other.location
    }", and a pass has one result: the colour at location 0`,
  );
}

function workgroupSizeOf(entryPoint: string, tokens: Tokens): [number, number] {
  const attribute = attributesOf(tokens).find(({ name, subject }) =>
    name === "workgroup_size" && tokens.text(subject + 1) === entryPoint
  );
  if (!attribute) throw new InputError(`"${entryPoint}" has no @workgroup_size`);
  const sides: number[] = [];
  const close = attribute.to - 1;
  let from = attribute.from + 3;
  while (from < close) {
    let to = from;
    while (to < close && tokens.text(to) !== ",") {
      to = tokens.text(to) === "(" ? tokens.closing(to) + 1 : to + 1;
    }
    sides.push(integerValue(tokens, from, to));
    from = to + 1;
  }
  const [across, down = 1] = sides;
  return [across!, down];
}

/** The value of the tokens from `from` up to `to`: integer arithmetic on literals and constants. */
function integerValue(tokens: Tokens, from: number, to: number): number {
  const words = range(to - from).map((offset) => {
    const word = tokens.text(from + offset);
    if (word === "u32" || word === "i32") return "floor";
    if (/^-?\d/.test(word)) return parseInt(word);
    const declaration = tokens.indicesOf(word)
      .find((at) => ["const", "override"].includes(tokens.text(at - 1)));
    if (declaration === undefined) return word;
    const end = tokens.next(";", declaration);
    const equals = tokens.indicesOf("=").find((at) => at > declaration && at < end);
    if (equals === undefined) throw new InputError(`set "${word}" in "defines"`);
    return integerValue(tokens, equals + 1, end);
  });
  return Math.floor(evaluate(words.join(" "), {}));
}

/** Puts every binding in group 0, with the used ones first. */
function withBindings(tokens: Tokens, used: readonly string[], first: number): string {
  let unused = first + used.length + UNUSED_BINDING_GAP;
  const replacements = attributesOf(tokens).flatMap(({ name, from, to, subject }) => {
    if (name === "group") return { from, to, text: "@group(0)" };
    if (name !== "binding") return [];
    const variable = tokens.text(tokens.next(":", subject) - 1);
    const binding = used.includes(variable) ? first + used.indexOf(variable) : unused++;
    return { from, to, text: `@binding(${binding})` };
  });
  return tokens.replaced(replacements);
}

function resourceOf(variable: VariableInfo, tokens: Tokens): Resource {
  const { name, type, resourceType } = variable;
  const { format, access } = type as TemplateInfo;
  if (type.name === "sampler") return { kind: "sampler", name };
  if (type.name === "texture_2d" && format?.name === "f32") return { kind: "texture", name };
  if (type.name === "texture_storage_2d") {
    if (access === "write") return { kind: "storageTexture", name, format: format!.name };
    throw new InputError(`"${name}" is a storage texture that is read: a pass may only write one`);
  }
  if (resourceType !== ResourceType.Uniform) {
    const what = resourceType === ResourceType.Storage ? "storage buffer" : type.getTypeName();
    throw new InputError(
      `"${name}" is a ${what}, and a pipeline file binds only 2D textures of floats, samplers and uniforms`,
    );
  }
  const members = tokens.indicesOf(".").map((dot) => tokens.text(dot + 1));
  const uniforms = leavesOf(name, type, 0).map((uniform) => ({
    ...uniform,
    isUsed: !type.isStruct || members.includes(uniform.name),
  }));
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
        .map((leaf) => ({ qualifiedName: `${name}.${leaf.name}`, ...leaf }))
    );
  }
  const slots = slotsOf(type, offset);
  const elementLength = type.isArray ? slots.length / type.count! : undefined;
  return [{ name, type: type.getTypeName(), slots, elementLength }];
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
