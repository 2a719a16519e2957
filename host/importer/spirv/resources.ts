/**
 * Checks that a pipeline file can bind what a module declares, and numbers the bindings.
 *
 * @module
 */
import type { TextureFormat } from "../../../image/formats.ts";
import { Capability, Decoration, Op, StorageClass } from "./codes.ts";
import {
  decorate,
  definitionOf,
  pointeeOf,
  requireCapability,
  typeNamed,
  variablesIn,
} from "./edit.ts";
import {
  decoratedIds,
  type Instruction,
  instructionsOf,
  namesOf,
  remove,
  type SpirvModule,
  typeId,
} from "./module.ts";
import { Unsupported } from "./unsupported.ts";

/** Where `OpTypeImage` has each of its operands. */
const IMAGE = {
  sampledType: 1,
  dimension: 2,
  depth: 3,
  arrayed: 4,
  multisampled: 5,
  format: 7,
  sampled: 6,
};
const DIMENSIONS = ["1D", "2D", "3D", "cube", "rectangle", "buffer", "subpass"];
const SAMPLED_AS_STORAGE = 2;
const UNKNOWN_FORMAT = 0;
/** SPIR-V's number for each format that a shader may store. */
const IMAGE_FORMATS: Record<string, number> = {
  rgba32float: 1,
  rgba16float: 2,
  r32float: 3,
  rgba8unorm: 4,
  rg32float: 6,
};
const IMAGE_VALUES: number[] = [Op.Load, Op.CopyObject];
const POINTER_USES: number[] = [Op.Load, Op.AccessChain, Op.InBoundsAccessChain];

/** Throws for the first resource that is used and that a pipeline file cannot bind. */
export function requireBindable(module: SpirvModule): void {
  const names = namesOf(module);
  const { UniformConstant, Uniform, StorageBuffer } = StorageClass;
  for (const variable of variablesIn(module, UniformConstant, Uniform, StorageBuffer)) {
    const id = variable.operands[1]!;
    const use = module.instructions.find(({ opcode, operands }) =>
      opcode === Op.FunctionCall
        ? operands.includes(id, 3)
        : POINTER_USES.includes(opcode) && operands[2] === id
    );
    const kind = use && unbindableKind(module, variable);
    if (!kind) continue;
    const subject = names.get(id) ? `"${names.get(id)}" is` : "this uses";
    throw new Unsupported(
      `${subject} ${kind}, and a pipeline file binds only 2D textures of floats, samplers and uniform blocks`,
      use.place,
    );
  }

  const variableOf = (image: number): number | undefined =>
    definitionOf(module, image)?.operands[2];
  const written = instructionsOf(module, Op.ImageWrite).map(({ operands }) =>
    variableOf(operands[0]!)
  );
  for (const { operands, place } of instructionsOf(module, Op.ImageRead)) {
    const id = variableOf(operands[2]!)!;
    if (!written.includes(id)) continue;
    throw new Unsupported(
      `the image "${
        names.get(id) ?? id
      }" is both read and written, and a pass cannot read its own result. Read from a second image`,
      place,
    );
  }
}

function unbindableKind(
  module: SpirvModule,
  { operands: [pointer = 0, , storageClass] }: Instruction,
): string | undefined {
  const type = pointeeOf(module, pointer);
  if (
    storageClass === StorageClass.StorageBuffer ||
    decoratedIds(module, Decoration.BufferBlock).has(type)
  ) {
    return "a storage buffer";
  }
  if (storageClass === StorageClass.Uniform) return undefined;
  const { opcode, operands } = typeNamed(module, type);
  if (opcode === Op.TypeSampler) return undefined;
  if (opcode === Op.TypeArray || opcode === Op.TypeRuntimeArray) return "an array of resources";
  if (opcode !== Op.TypeImage) return "a uniform outside any block";
  const dimension = DIMENSIONS[operands[IMAGE.dimension]!];
  if (dimension !== "2D") return `a ${dimension} texture`;
  if (operands[IMAGE.arrayed]) return "an array texture";
  if (operands[IMAGE.multisampled]) return "a multisampled texture";
  if (operands[IMAGE.depth] === 1) return "a depth texture";
  const isFloat = typeNamed(module, operands[IMAGE.sampledType]!).opcode === Op.TypeFloat;
  return isFloat ? undefined : "a texture of integers";
}

/** Takes the format off each storage image. It is for a language whose compiler makes one up. */
export function forgetImageFormats(module: SpirvModule): void {
  for (const { operands } of instructionsOf(module, Op.TypeImage)) {
    operands[IMAGE.format] = UNKNOWN_FORMAT;
  }
}

/** Gives `format` to each storage image that declares none. */
export function fillImageFormats(module: SpirvModule, format: TextureFormat): void {
  for (const { operands } of instructionsOf(module, Op.TypeImage)) {
    if (
      operands[IMAGE.sampled] !== SAMPLED_AS_STORAGE || operands[IMAGE.format] !== UNKNOWN_FORMAT
    ) continue;
    if (!Object.hasOwn(IMAGE_FORMATS, format)) {
      throw new Unsupported(`a shader cannot store to ${format}. Give the pass another "format"`);
    }
    operands[IMAGE.format] = IMAGE_FORMATS[format]!;
    requireCapability(module, Capability.StorageImageExtendedFormats);
  }
  mergeImageTypes(module);
}

/** SPIR-V forbids two image types that are alike, as two may be once they have one format. */
function mergeImageTypes(module: SpirvModule): void {
  for (const image of instructionsOf(module, Op.TypeImage)) {
    const [id, ...description] = image.operands;
    const first = typeId(module, Op.TypeImage, description);
    if (first === id) continue;
    remove(module, (instruction) => instruction === image);
    for (const { opcode, operands } of module.instructions) {
      if (opcode === Op.TypePointer && operands[2] === id) operands[2] = first;
      else if (IMAGE_VALUES.includes(opcode) && operands[0] === id) operands[0] = first;
    }
  }
}

/** Gives each resource a binding of its own. HLSL numbers textures and samplers apart, so they clash. */
export function numberBindings(module: SpirvModule): void {
  const { UniformConstant, Uniform, StorageBuffer } = StorageClass;
  for (
    const [binding, { operands }] of variablesIn(module, UniformConstant, Uniform, StorageBuffer)
      .entries()
  ) {
    decorate(module, operands[1]!, Decoration.DescriptorSet, 0);
    decorate(module, operands[1]!, Decoration.Binding, binding);
  }
}
