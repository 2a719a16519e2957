/**
 * OpenEXR's compressions that work on bytes: RLE, ZIP and PXR24.
 *
 * @module
 */
import { inflateSync } from "node:zlib";
import { ByteReader } from "../byte_reader.ts";
import { badChunk, copyRows, type Decompress, rowsOf } from "./block.ts";

/** Inflates zlib data that must come to `length` bytes. */
export function inflate(data: Uint8Array, length: number): Uint8Array {
  if (length === 0) return new Uint8Array();
  let bytes: Uint8Array;
  try {
    bytes = inflateSync(data, { maxOutputLength: length });
  } catch {
    throw badChunk();
  }
  if (bytes.length !== length) throw badChunk();
  return bytes;
}

/** Expands runs that must come to `length` bytes. A negative count is of literal bytes. */
export function expandRuns(data: Uint8Array, length: number): Uint8Array {
  const source = new ByteReader(data, badChunk);
  const bytes = new Uint8Array(length);
  for (let offset = 0; offset < length;) {
    const code = source.uint(1);
    const count = code < 128 ? code + 1 : 256 - code;
    if (offset + count > length) throw badChunk();
    if (code < 128) bytes.fill(source.uint(1), offset, offset + count);
    else bytes.set(source.bytes(count), offset);
    offset += count;
  }
  if (source.left > 0) throw badChunk();
  return bytes;
}

/** Restores bytes that are stored as differences plus 128, the even ones before the odd. */
export function undoPrediction(differences: Uint8Array): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(differences.length);
  let from = 0;
  let value = 128;
  for (const first of [0, 1]) {
    for (let to = first; to < bytes.length; to += 2) {
      value = (value + differences[from++]! - 128) & 0xff;
      bytes[to] = value;
    }
  }
  return bytes;
}

export const decompressRle: Decompress = (data, block) =>
  copyRows(undoPrediction(expandRuns(data, block.byteCount)), block);

export const decompressZip: Decompress = (data, block) =>
  copyRows(undoPrediction(inflate(data, block.byteCount)), block);

/** How many bytes PXR24 stores of each type of sample, by the type's number. */
const PXR24_BYTES = [4, 2, 3] as const;

/** A row holds differences between samples, all their high bytes first. Floats lose their lowest. */
export const decompressPxr24: Decompress = (data, block) => {
  const length = block.planes
    .reduce(
      (sum, { width, height, channel }) => sum + width * height * PXR24_BYTES[channel.type],
      0,
    );
  const source = new ByteReader(inflate(data, length));
  for (const [row, { width, channel }] of rowsOf(block)) {
    const storedBytes = PXR24_BYTES[channel.type];
    const { sampleBytes } = channel;
    const differences = source.bytes(storedBytes * width);
    for (let x = 0, value = 0; x < width; x++) {
      let difference = 0;
      for (let n = 0; n < storedBytes; n++) {
        difference = difference << 8 | differences[n * width + x]!;
      }
      value = (value + difference) | 0;
      for (let n = 0; n < storedBytes; n++) {
        row[(x + 1) * sampleBytes - storedBytes + n] = value >> 8 * n;
      }
    }
  }
};
