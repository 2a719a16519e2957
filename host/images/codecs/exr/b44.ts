/**
 * OpenEXR's B44 and B44A: each square of 4 × 4 halves takes 14 bytes, or 3 if it is flat. Other
 * types of sample are stored as they are.
 *
 * @module
 */
import { ByteReader } from "../byte_reader.ts";
import { BitReader } from "./bit_reader.ts";
import { badChunk, type Decompress, type Plane } from "./block.ts";
import { HALF } from "./header.ts";

/** A shift of this or more marks a flat square. */
const FLAT_SHIFT = 13;

/** The first value, and then 6-bit steps: down the first column, and from each column to the next. */
function readSquare(source: BitReader, square: Uint16Array): void {
  square.fill(source.bits(16));
  const shift = source.bits(6);
  if (shift >= FLAT_SHIFT) {
    source.bits(2); // Padding to a whole byte.
    return;
  }
  for (let x = 0; x < 4; x++) {
    for (let index = x === 0 ? 4 : x; index < 16; index += 4) {
      const previous = square[x === 0 ? index - 4 : index - 1]!;
      const step = source.bits(6) - 32;
      square[index] = previous + (step << shift);
    }
  }
}

function readHalves(source: BitReader, { width, height, bytes, channel }: Plane): void {
  const words = new Uint16Array(bytes.buffer);
  const square = new Uint16Array(16);
  for (let top = 0; top < height; top += 4) {
    for (let left = 0; left < width; left += 4) {
      readSquare(source, square);
      for (let index = 0; index < 16; index++) {
        const x = left + (index & 3);
        const y = top + (index >> 2);
        const key = square[index]!;
        // Halves are stored as keys that sort as their values do.
        if (x < width && y < height) words[y * width + x] = key & 0x8000 ? key ^ 0x8000 : ~key;
      }
    }
  }
  if (!channel.isPerceptual) return;
  const halves = new Float16Array(bytes.buffer);
  halves.set(halves.map((value) => value >= 0 && value < Infinity ? 8 * Math.log(value) : 0));
}

export const decompressB44: Decompress = (data, { planes }) => {
  const source = new ByteReader(data, badChunk);
  for (const plane of planes) {
    if (plane.channel.type === HALF) {
      const squares = new BitReader(data.subarray(source.at));
      readHalves(squares, plane);
      source.skip(squares.at / 8);
    } else plane.bytes.set(source.bytes(plane.bytes.length));
  }
  if (source.left > 0) throw badChunk();
};
