/**
 * The rectangle of pixels that one chunk of an OpenEXR file holds.
 *
 * @module
 */
import type { Size } from "../../../../image/image.ts";
import { ByteReader } from "../byte_reader.ts";
import { damaged, type DecodeError } from "../decoder.ts";
import type { Channel } from "./header.ts";

/** Pixels counted from the corner of the data window. */
export interface Rectangle extends Size {
  left: number;
  top: number;
}

/** One channel's samples in a block. Its size counts samples, not pixels. */
export interface Plane extends Size {
  channel: Channel;
  /** The row of pixels that its first row of samples lies on. */
  top: number;
  /** Little-endian samples in rows, in a buffer of their own. */
  bytes: Uint8Array<ArrayBuffer>;
}

export interface Block extends Rectangle {
  planes: Plane[];
  /** The size of all the planes. */
  byteCount: number;
}

/** Fills a block's planes from a chunk's data, or throws. */
export type Decompress = (data: Uint8Array, block: Block) => void;

/** The error for a chunk that does not decompress to its block. */
export function badChunk(): DecodeError {
  return damaged("its pixels do not decompress");
}

/** A block of zeros. */
export function createBlock(area: Rectangle, channels: readonly Channel[]): Block {
  const planes = channels.map((channel) => {
    const { stepX, stepY, sampleBytes } = channel;
    const top = stepY * Math.ceil(area.top / stepY);
    const width = area.width / stepX;
    const height = Math.ceil((area.top + area.height - top) / stepY);
    return { channel, top, width, height, bytes: new Uint8Array(width * height * sampleBytes) };
  });
  return { ...area, planes, byteCount: planes.reduce((sum, { bytes }) => sum + bytes.length, 0) };
}

/** Each row of each plane, in the order of an uncompressed chunk: by row, and then by channel. */
export function* rowsOf({ top, height, planes }: Block): Generator<[row: Uint8Array, Plane]> {
  for (let y = top; y < top + height; y++) {
    for (const plane of planes) {
      const { stepY, sampleBytes } = plane.channel;
      if (y % stepY !== 0) continue;
      const row = (y - plane.top) / stepY;
      const rowBytes = plane.width * sampleBytes;
      yield [plane.bytes.subarray(row * rowBytes, (row + 1) * rowBytes), plane];
    }
  }
}

/** Fills a block from data that is not compressed. */
export const copyRows: Decompress = (data, block) => {
  if (data.length !== block.byteCount) throw badChunk();
  const source = new ByteReader(data);
  for (const [row] of rowsOf(block)) row.set(source.bytes(row.length));
};
