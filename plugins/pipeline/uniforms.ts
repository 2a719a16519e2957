import { InputError } from "../../support/errors.ts";
import { range, unique } from "../../support/numbers.ts";
import { didYouMean } from "../../support/suggest.ts";
import { evaluate, type Expression, type Variables } from "./expression.ts";
import type { UniformValue } from "./file.ts";
import { type PassShaders, type Resource, resourcesOf, type Uniform } from "./reflect.ts";

const SETTERS = {
  f32: "setFloat32",
  i32: "setInt32",
  u32: "setUint32",
  f16: "setFloat16",
} as const;

/** Every uniform of a pass's stages. */
export function uniformsOf(shaders: PassShaders): Uniform[] {
  return resourcesOf(shaders).flatMap((resource) =>
    resource.kind === "uniform" ? resource.uniforms : []
  );
}

/** The values that uniforms have unless the file sets them. */
export function defaultsOf(shaders: PassShaders): Record<string, UniformValue> {
  const identities = assumedMatrices(shaders).map((name) => [name, "identity"]);
  const { main, vertex } = shaders;
  return { ...Object.fromEntries(identities), ...vertex?.defaults, ...main.defaults };
}

/** The vertex stage's square matrices that have no value in its code, and so default to the identity. */
export function assumedMatrices({ vertex }: PassShaders): string[] {
  const uniforms = vertex ? uniformsOf({ main: vertex }) : [];
  return uniforms.filter(({ name, type, isUsed }) =>
    isUsed && isSquareMatrix(type) && vertex?.defaults?.[name] === undefined
  ).map(({ name }) => name);
}

function isSquareMatrix(type: string): boolean {
  return /^mat(\d)x\1/.test(type);
}

/** Throws unless the values set each uniform that is read, and no other. */
export function requireUniforms(shaders: PassShaders, values: Record<string, UniformValue>): void {
  const uniforms = uniformsOf(shaders);
  const names = uniforms.map(({ name }) => name);
  const described = unique(uniforms.map(({ name, type }) => `${name} (${type})`));
  const listing = `The shader has ${described.join(", ") || "none"}.`;
  const stray = Object.keys(values).find((key) =>
    !uniforms.some(({ name, qualifiedName }) => key === name || key === qualifiedName)
  );
  if (stray !== undefined) {
    throw new InputError(`there is no uniform "${stray}".${didYouMean(stray, names)} ${listing}`);
  }
  const known = { ...defaultsOf(shaders), ...values };
  const unset = uniforms.find((uniform) => uniform.isUsed && valueOf(uniform, known) === undefined);
  if (unset) throw new InputError(`the uniform "${unset.name}" is not set. ${listing}`);
}

/** A uniform buffer's contents. An array may be given its first elements only. */
export function packUniforms(
  { bytes, uniforms }: Extract<Resource, { kind: "uniform" }>,
  values: Record<string, UniformValue>,
  variables: Variables,
): Uint8Array {
  const view = new DataView(new ArrayBuffer(bytes));
  for (const uniform of uniforms) {
    const { name, type, slots, elementLength } = uniform;
    const value = valueOf(uniform, values);
    if (value === undefined) continue;
    const isIdentity = value === "identity" && isSquareMatrix(type);
    const parts = isIdentity ? identityMatrix(slots.length) : flattened(value);
    const fits = parts.length === slots.length ||
      (parts.length < slots.length && parts.length % (elementLength ?? slots.length) === 0);
    if (!fits || parts.length === 0) {
      throw new InputError(
        `the uniform "${name}" is a ${type} of ${slots.length} numbers, and is given ${parts.length}.`,
      );
    }
    for (const [index, part] of parts.entries()) {
      const { scalar, offset } = slots[index]!;
      const setter = SETTERS[scalar as keyof typeof SETTERS];
      view[setter](offset, evaluate(part, variables), true);
    }
  }
  return new Uint8Array(view.buffer);
}

/** The value that is given for a uniform: by its qualified name, or else by its own. */
function valueOf(
  { name, qualifiedName = name }: Uniform,
  values: Record<string, UniformValue>,
): UniformValue | undefined {
  const key = [qualifiedName, name].find((one) => Object.hasOwn(values, one));
  return key === undefined ? undefined : values[key];
}

function flattened(value: UniformValue): Expression[] {
  return Array.isArray(value) ? value.flatMap(flattened) : [value];
}

function identityMatrix(elementCount: number): number[] {
  const side = Math.sqrt(elementCount);
  return range(elementCount).map((index) => index % (side + 1) === 0 ? 1 : 0);
}
