/**
 * Reads OpenEXR. No library is used, because each on npm refuses or misreads ordinary files: those
 * with subsampled chroma, or with halves and floats together.
 *
 * @module
 */
import { range } from "../../../../support/numbers.ts";
import { ByteReader } from "../byte_reader.ts";
import { cutShort, damaged, DecodeError, type Decoder } from "../decoder.ts";
import { decompressB44 } from "./b44.ts";
import { copyRows, createBlock, type Decompress, type Rectangle } from "./block.ts";
import { chromaToRgb, interpolate } from "./chroma.ts";
import { decompressDwa } from "./dwa.ts";
import { type Part, readParts, SAMPLE_ARRAYS } from "./header.ts";
import { choosePicture } from "./layers.ts";
import { decompressPiz } from "./piz.ts";
import { decompressPxr24, decompressRle, decompressZip } from "./zip.ts";

/** Each compression, by its number in the header. */
const COMPRESSIONS: [name: string, rowsPerChunk: number, decompress?: Decompress][] = [
  ["none", 1, copyRows],
  ["RLE", 1, decompressRle],
  ["ZIPS", 1, decompressZip],
  ["ZIP", 16, decompressZip],
  ["PIZ", 32, decompressPiz],
  ["PXR24", 16, decompressPxr24],
  ["B44", 32, decompressB44],
  ["B44A", 32, decompressB44],
  ["DWAA", 32, decompressDwa],
  ["DWAB", 256, decompressDwa],
  ["HTJ2K256", 256],
  ["HTJ2K32", 32],
];

interface Chunk {
  area: Rectangle;
  data: Uint8Array;
}

/** The chunks of a part at full size, which its table lists before those of any smaller level. */
function chunksOf(bytes: Uint8Array, part: Part, rowsPerChunk: number): Chunk[] {
  const step = part.tile ?? { width: part.width, height: rowsPerChunk };
  const columns = Math.ceil(part.width / step.width);
  const count = columns * Math.ceil(part.height / step.height);
  const file = new ByteReader(bytes);
  file.at = part.tableAt;
  const table = new ByteReader(file.bytes(8 * count));
  return range(count).map((index) => {
    const column = index % columns;
    const row = Math.floor(index / columns);
    const left = column * step.width;
    const top = row * step.height;
    file.at = table.uint(8);
    // A writer fills in the table last, so one that was stopped leaves zeros.
    if (file.at === 0) throw cutShort();
    const label = part.tile ? [column, row, 0, 0] : [part.top + top];
    if (part.index !== undefined) label.unshift(part.index);
    if (label.some((value) => file.int32() !== value)) throw damaged("its rows are out of place");
    const width = Math.min(step.width, part.width - left);
    const height = Math.min(step.height, part.height - top);
    return { area: { left, top, width, height }, data: file.bytes(file.uint(4)) };
  });
}

/** Decodes the data window of a file's picture, with negative and non-finite values as they are. */
export const decodeExr: Decoder = (bytes, admit) => {
  const { part, channels, isLuminanceChroma } = choosePicture(readParts(bytes));
  const { width, height } = part;
  admit({ width, height });
  const [name, rows, decompress] = COMPRESSIONS[part.compression] ??
    [`number ${part.compression}`, 0];
  if (!decompress) {
    throw new DecodeError(
      `its OpenEXR compression, ${name}, is not supported. Save it as ZIP or PIZ`,
    );
  }
  const chunks = chunksOf(bytes, part, rows);
  const data = new Float32Array(width * height * channels.length);
  for (const chunk of chunks) {
    const block = createBlock(chunk.area, part.channels);
    // A chunk that compression would not make smaller is stored as it is.
    if (chunk.data.length === block.byteCount) copyRows(chunk.data, block);
    else decompress(chunk.data, block);
    channels.forEach((channel, index) => {
      const plane = block.planes[part.channels.indexOf(channel)]!;
      const values = new SAMPLE_ARRAYS[channel.type](plane.bytes.buffer);
      const stride = channel.stepX * channels.length;
      for (let y = 0; y < plane.height; y++) {
        const to = ((plane.top + y * channel.stepY) * width + block.left) * channels.length + index;
        for (let x = 0; x < plane.width; x++) data[to + x * stride] = values[y * plane.width + x]!;
      }
    });
  }
  const samples = { width, height, channels: channels.length, data, white: 1, premultiplied: true };
  channels.forEach((channel, index) => interpolate(samples, index, channel));
  if (isLuminanceChroma) chromaToRgb(samples, part.chromaticities);
  return samples;
};
