/**
 * Rewrites the texture reads that WGSL lacks, or allows only in uniform control flow.
 *
 * @module
 */
import { Capability, ImageOperands, Op } from "./codes.ts";
import {
  requireCapability,
  rewriteCode,
  typeNamed,
  typeOfValue,
  uintConstant,
  vectorType,
} from "./edit.ts";
import { constantId, type SpirvModule, typeId } from "./module.ts";

const EXPLICIT_FORMS: Record<number, number> = {
  [Op.ImageSampleImplicitLod]: Op.ImageSampleExplicitLod,
  [Op.ImageSampleProjImplicitLod]: Op.ImageSampleProjExplicitLod,
};
const ANY_OFFSET = ImageOperands.ConstOffset | ImageOperands.Offset;

/** Makes each read that states no level read level 0, the only one of a texture with no mip maps. */
export function readLevelZero(module: SpirvModule): void {
  let zero: number | undefined;
  rewriteCode(module, ({ opcode, operands }) => {
    if (!(opcode in EXPLICIT_FORMS)) return undefined;
    zero ??= constantId(module, typeId(module, Op.TypeFloat, [32]), 0);
    const [mask = 0, ...options] = operands.slice(4);
    const kept = mask & ImageOperands.Bias ? options.slice(1) : options;
    const newMask = mask & ~ImageOperands.Bias | ImageOperands.Lod;
    return [{
      opcode: EXPLICIT_FORMS[opcode]!,
      operands: [...operands.slice(0, 4), newMask, zero, ...kept],
    }];
  });
}

/** Adds to the coordinate each offset of a texel fetch, and each computed offset of a gather. */
export function foldOffsets(module: SpirvModule): void {
  rewriteCode(module, ({ opcode, operands }, emit) => {
    const [type = 0, result = 0, image = 0, coordinate = 0] = operands;
    const offset = operands.at(-1)!;
    if (opcode === Op.ImageFetch && (operands[4] ?? 0) & ANY_OFFSET) {
      const moved = emit(Op.IAdd, typeOfValue(module, coordinate), coordinate, offset);
      const mask = operands[4]! & ~ANY_OFFSET;
      return [{ opcode, operands: [type, result, image, moved, mask, ...operands.slice(5, -1)] }];
    }
    if (opcode !== Op.ImageGather || operands[5] !== ImageOperands.Offset) return undefined;
    requireCapability(module, Capability.ImageQuery);
    const floats = typeOfValue(module, coordinate);
    const integers = vectorType(module, typeId(module, Op.TypeInt, [32, 1]), 2);
    const texture = emit(
      Op.Image,
      typeNamed(module, typeOfValue(module, image)).operands[1]!,
      image,
    );
    const size = emit(Op.ImageQuerySizeLod, integers, texture, uintConstant(module, 0));
    const step = emit(
      Op.FDiv,
      floats,
      emit(Op.ConvertSToF, floats, offset),
      emit(Op.ConvertSToF, floats, size),
    );
    const moved = emit(Op.FAdd, floats, coordinate, step);
    return [{ opcode, operands: [type, result, image, moved, operands[4]!] }];
  });
}
