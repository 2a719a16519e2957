/**
 * Joins a module's uniform blocks and push constants into one buffer, since a stage may bind few.
 *
 * Uniforms are set by name, so their layout is ours to choose. Each starts a row of 16 bytes and
 * each matrix is stored by columns, which WGSL can say whatever rules the author's compiler packed by.
 *
 * @module
 */
import { Decoration, Op, StorageClass } from "./codes.ts";
import {
  annotate,
  declareVariable,
  decorate,
  partTypes,
  pointeeOf,
  rewriteCode,
  typeNamed,
  uintConstant,
  variablesIn,
} from "./edit.ts";
import {
  declare,
  decoratedIds,
  instructionsOf,
  namesOf,
  newId,
  remove,
  type SpirvModule,
  wordsOf,
} from "./module.ts";

/** A uniform that is a matrix, or an array of them, as SPIR-V sees it. */
export interface MatrixMember {
  struct: number;
  member: number;
  columns: number;
  rows: number;
  isArray: boolean;
  /** Whether the author's buffer holds it row by row. */
  isRowMajor: boolean;
}

const ROW_BYTES = 16;
const MEMBER_LAYOUT: number[] = [
  Decoration.Offset,
  Decoration.RowMajor,
  Decoration.ColMajor,
  Decoration.MatrixStride,
];
const READS_THROUGH_POINTER: number[] = [Op.Load, Op.CopyObject];
const ACCESS_CHAINS: number[] = [Op.AccessChain, Op.InBoundsAccessChain];

/** Joins the blocks, and gives the matrices among their members. */
export function joinUniformBlocks(module: SpirvModule): MatrixMember[] {
  for (const { opcode, operands } of instructionsOf(module, Op.TypePointer, Op.Variable)) {
    const index = opcode === Op.Variable ? 2 : 1;
    if (operands[index] === StorageClass.PushConstant) operands[index] = StorageClass.Uniform;
  }
  const storageBuffers = decoratedIds(module, Decoration.BufferBlock);
  const blocks = variablesIn(module, StorageClass.Uniform)
    .map(({ operands: [pointer = 0, id = 0] }) => ({
      id,
      pointer,
      type: pointeeOf(module, pointer),
    }))
    .filter(({ type }) => !storageBuffers.has(type));
  if (blocks.length === 0) return [];

  const struct = newId(module);
  declare(module, { opcode: Op.TypeStruct, operands: [struct, ...blocks.map(({ type }) => type)] });
  const matrices = layOut(module, struct);
  decorate(module, struct, Decoration.Block);
  const joined = declareVariable(module, struct, StorageClass.Uniform);
  const names = namesOf(module);
  for (const [member, { id }] of blocks.entries()) {
    annotate(module, Op.MemberName, [struct, member, ...wordsOf(names.get(id) ?? "")]);
  }

  const ids = blocks.map(({ id }) => id);
  const indices = ids.map((_, member) => uintConstant(module, member));
  rewriteCode(module, ({ opcode, operands }, emit) => {
    const member = ids.indexOf(operands[2]!);
    if (member < 0) return undefined;
    if (ACCESS_CHAINS.includes(opcode)) {
      return [{ opcode, operands: operands.toSpliced(2, 1, joined, indices[member]!) }];
    }
    if (!READS_THROUGH_POINTER.includes(opcode)) return undefined;
    const block = emit(Op.AccessChain, blocks[member]!.pointer, joined, indices[member]!);
    return [{ opcode, operands: operands.with(2, block) }];
  });
  remove(module, ({ opcode, operands }) => {
    if (opcode === Op.Variable) return ids.includes(operands[1]!);
    return (opcode === Op.Name || opcode === Op.Decorate) && ids.includes(operands[0]!);
  });
  return matrices;
}

/** Gives a struct and all within it our layout, and gives the matrices that it meets. */
function layOut(module: SpirvModule, root: number): MatrixMember[] {
  const matrices: MatrixMember[] = [];
  const bytesByStruct = new Map<number, number>();
  let structCount = 0;

  function bytesOf(type: number): number {
    const { opcode, operands } = typeNamed(module, type);
    if (opcode === Op.TypeStruct) return bytesByStruct.get(type) ?? layOutStruct(type);
    if (opcode === Op.TypeMatrix) return ROW_BYTES * operands[2]!;
    if (opcode !== Op.TypeArray) return ROW_BYTES;
    const stride = bytesOf(operands[1]!);
    decorate(module, type, Decoration.ArrayStride, stride);
    return stride * partTypes(module, type).length;
  }

  function layOutStruct(struct: number): number {
    const rowMajor = instructionsOf(module, Op.MemberDecorate)
      .filter(({ operands }) => operands[0] === struct && operands[2] === Decoration.RowMajor)
      .map(({ operands }) => operands[1]);
    remove(module, ({ opcode, operands }) => {
      if (operands[0] !== struct) return false;
      if (opcode === Op.Decorate) return operands[1] === Decoration.Block;
      return opcode === Op.MemberDecorate && MEMBER_LAYOUT.includes(operands[2]!);
    });
    // Tint takes structs of one layout for one struct, and loses names. So each starts at its own row.
    let offset = ROW_BYTES * structCount++;
    for (const [member, type] of partTypes(module, struct).entries()) {
      annotate(module, Op.MemberDecorate, [struct, member, Decoration.Offset, offset]);
      offset += bytesOf(type);
      let element = typeNamed(module, type);
      while (element.opcode === Op.TypeArray) element = typeNamed(module, element.operands[1]!);
      if (element.opcode !== Op.TypeMatrix) continue;
      annotate(module, Op.MemberDecorate, [struct, member, Decoration.ColMajor]);
      annotate(module, Op.MemberDecorate, [struct, member, Decoration.MatrixStride, ROW_BYTES]);
      matrices.push({
        struct,
        member,
        columns: element.operands[2]!,
        rows: typeNamed(module, element.operands[1]!).operands[2]!,
        isArray: element.operands[0] !== type,
        isRowMajor: rowMajor.includes(member),
      });
    }
    bytesByStruct.set(struct, offset);
    return offset;
  }

  layOutStruct(root);
  return matrices;
}

/**
 * Tint's WGSL with that layout stated as alignments. Tint states it by members that pad, which WGSL
 * forbids straight after a struct in a uniform buffer, and by sizes on array elements, which our
 * reflection misreads for a struct.
 */
export function withAlignedMembers(wgsl: string): string {
  return wgsl.replace(/^ *@size\(\d+\)\s+padding(_\d+)? : u32,\n/gm, "")
    .replace(/@size\(\d+\)(?=\s+el :)/g, `@align(${ROW_BYTES})`)
    .replace(/\/\* @offset\(\d+\) \*\//g, `@align(${ROW_BYTES})`);
}
