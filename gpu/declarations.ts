import { type Binding, type Plan, type ShaderPass, textureOf } from "./plan.ts";

type Uniform = Extract<Binding, { uniform: unknown }>["uniform"];

/**
 * A pass's complete WGSL. Declarations follow the code, which WGSL allows, so that a compiler's
 * line numbers are those of the author's file.
 */
export function completeShader(plan: Plan, pass: ShaderPass): string {
  const integers = { ...pass.integers };
  if (pass.kind === "compute") [integers.WORKGROUP_X, integers.WORKGROUP_Y] = pass.workgroupSize;
  const constants = Object.entries({ ...pass.constants, ...integers }).map(([name, value]) => {
    const asFloat = !(name in integers) && /^-?\d+$/.test(`${value}`);
    return `const ${name} = ${value}${asFloat ? ".0" : ""};`;
  });
  const bindings = Object.entries(pass.declaresBindings ? {} : pass.bindings)
    .map(([name, binding], index) => declare(plan, name, binding, index));
  return [pass.code, ...constants, ...bindings].join("\n");
}

function declare(plan: Plan, name: string, binding: Binding, index: number): string {
  const slot = `@group(0) @binding(${index}) var`;
  if ("texture" in binding) return `${slot} ${name}: texture_2d<f32>;`;
  if ("sampler" in binding) return `${slot} ${name}: sampler;`;
  if ("storageTexture" in binding) {
    const { format } = textureOf(plan, binding.storageTexture);
    return `${slot} ${name}: texture_storage_2d<${format}, write>;`;
  }
  if ("buffer" in binding) {
    const access = binding.writable ? "read_write" : "read";
    return `${slot}<storage, ${access}> ${name}: array<${binding.element}>;`;
  }
  const fields = (["i32", "f32"] as const).flatMap((type) =>
    Object.keys(binding.uniform[type] ?? {}).map((field) => `${field}: ${type}`)
  );
  const struct = `struct Uniform${index} { ${fields.join(", ")} }`;
  return `${struct}\n${slot}<uniform> ${name}: Uniform${index};`;
}

/** The bytes of a uniform, in the order that it is declared. */
export function uniformBytes(uniform: Uniform): ArrayBuffer | Uint8Array {
  if (uniform.bytes) return uniform.bytes;
  const integers = Object.values(uniform.i32 ?? {});
  const floats = Object.values(uniform.f32 ?? {});
  // A uniform is a whole number of 16-byte rows, of four fields each.
  const rows = Math.max(1, Math.ceil((integers.length + floats.length) / 4));
  const bytes = new ArrayBuffer(16 * rows);
  new Int32Array(bytes).set(integers);
  new Float32Array(bytes).set(floats, integers.length);
  return bytes;
}
