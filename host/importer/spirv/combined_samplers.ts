/**
 * Splits GLSL's `sampler2D`, which WGSL lacks, into a texture and a sampler.
 *
 * @module
 */
import { Op, StorageClass } from "./codes.ts";
import { declareVariable, rewriteCode } from "./edit.ts";
import { instructionsOf, type SpirvModule, typeId } from "./module.ts";

/**
 * Makes each combined variable and parameter a texture. A pass filters all its sources alike, so
 * one sampler serves them all, and no function needs another parameter.
 */
export function splitCombinedSamplers(module: SpirvModule): void {
  const imageTypes = new Map(
    instructionsOf(module, Op.TypeSampledImage).map(({ operands }) => [operands[0]!, operands[1]!]),
  );
  const pointers = instructionsOf(module, Op.TypePointer).filter(({ operands }) =>
    imageTypes.has(operands[2]!)
  );
  if (pointers.length === 0) return;
  for (const { operands } of pointers) operands[2] = imageTypes.get(operands[2]!)!;

  const samplerType = typeId(module, Op.TypeSampler, []);
  const sampler = declareVariable(module, samplerType, StorageClass.UniformConstant);
  rewriteCode(module, ({ opcode, operands: [type = 0, result = 0, pointer = 0] }, emit) => {
    if (opcode !== Op.Load || !imageTypes.has(type)) return undefined;
    const parts = [
      emit(Op.Load, imageTypes.get(type)!, pointer),
      emit(Op.Load, samplerType, sampler),
    ];
    return [{ opcode: Op.SampledImage, operands: [type, result, ...parts] }];
  });
}

/**
 * Pairs each texture with its sampler again just before it is read. SPIR-V wants both in one block,
 * and glslang parts them when a coordinate has a `?:` in it.
 */
export function pairAtEachRead(module: SpirvModule): void {
  const pairs = new Map(
    instructionsOf(module, Op.SampledImage).map(({ operands }) => [operands[1]!, operands]),
  );
  rewriteCode(module, ({ opcode, operands }, emit) => {
    const isRead = (opcode >= Op.ImageSampleImplicitLod && opcode <= Op.ImageRead) ||
      opcode === Op.Image;
    const pair = isRead ? pairs.get(operands[2]!) : undefined;
    if (!pair) return undefined;
    const [type = 0, , ...parts] = pair;
    return [{ opcode, operands: operands.with(2, emit(Op.SampledImage, type, ...parts)) }];
  });
}
