import { InputError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import { didYouMean } from "../../support/suggest.ts";
import { evaluate, type Expression, type Variables } from "./expression.ts";
import type { UniformValue } from "./file.ts";
import type { PassShaders, Resource, Uniform } from "./reflect.ts";

const SETTERS = {
  f32: "setFloat32",
  i32: "setInt32",
  u32: "setUint32",
  f16: "setFloat16",
} as const;

/** Every uniform of a pass's stages. */
export function uniformsOf({ main, vertex }: PassShaders): Uniform[] {
  return [...main.resources, ...vertex?.resources ?? []].flatMap((resource) =>
    resource.kind === "uniform" ? resource.uniforms : []
  );
}

/** Throws unless the values set each uniform that is read, and no other. */
export function requireUniforms(shaders: PassShaders, values: Record<string, UniformValue>): void {
  const uniforms = uniformsOf(shaders);
  const names = uniforms.map(({ name }) => name);
  const has = `The shader has ${
    unique(uniforms.map(({ name, type }) => `${name} (${type})`)).join(", ") || "none"
  }.`;
  const stray = Object.keys(values).find((name) => !names.includes(name));
  if (stray !== undefined) {
    throw new InputError(`there is no uniform "${stray}".${didYouMean(stray, names)} ${has}`);
  }
  const known = { ...shaders.vertex?.defaults, ...shaders.main.defaults, ...values };
  const unset = uniforms.find(({ name, isUsed }) => isUsed && !Object.hasOwn(known, name));
  if (unset) throw new InputError(`the uniform "${unset.name}" is not set. ${has}`);
}

/** A uniform buffer's contents. An array may be given its first elements only. */
export function packUniforms(
  { bytes, uniforms }: Extract<Resource, { kind: "uniform" }>,
  values: Record<string, UniformValue>,
  variables: Variables,
): Uint8Array {
  const view = new DataView(new ArrayBuffer(bytes));
  const flat = (value: UniformValue): Expression[] =>
    Array.isArray(value) ? value.flatMap(flat) : [value];
  for (const { name, type, slots } of uniforms.filter(({ name }) => Object.hasOwn(values, name))) {
    const side = Math.sqrt(slots.length);
    const parts = values[name] === "identity" && type.startsWith("mat")
      ? slots.map((_, n) => +(n % (side + 1) === 0))
      : flat(values[name]!);
    if (parts.length > slots.length || (parts.length < slots.length && !type.startsWith("array"))) {
      throw new InputError(
        `the uniform "${name}" is a ${type} of ${slots.length} numbers, and is given ${parts.length}.`,
      );
    }
    parts.forEach((part, n) =>
      view[SETTERS[slots[n]!.scalar as keyof typeof SETTERS]](
        slots[n]!.offset,
        evaluate(part, variables),
        true,
      )
    );
  }
  return new Uint8Array(view.buffer);
}
