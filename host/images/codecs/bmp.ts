/**
 * Windows bitmaps, from `BITMAPCOREHEADER` to `BITMAPV5HEADER`.
 *
 * @module
 */
import type { Size } from "../../../image/image.ts";
import { range } from "../../../support/numbers.ts";
import { ByteReader } from "./byte_reader.ts";
import { cutShort, damaged, DecodeError, type Decoder } from "./decoder.ts";
import {
  applyPalette,
  flipRows,
  type Masks,
  RGB_555,
  RGB_888,
  undeclaredMasks,
  unpackPixels,
} from "./packed_pixels.ts";

const FILE_HEADER_BYTES = 14;
const HEADER_BYTES = { core: 12, info: 40, v2: 52, v3: 56, v4: 108, v5: 124 };
/** By its number in the header, each compression and the bits a pixel that are read with it. */
const COMPRESSIONS: [name: string, depths: number[]][] = [
  ["none", [1, 2, 4, 8, 16, 24, 32]],
  ["RLE8", [8]],
  ["RLE4", [4]],
  ["bit fields", [16, 24, 32]],
  ["JPEG", []],
  ["PNG", []],
  ["alpha bit fields", [16, 32]],
];
/** What follows a count of 0 in run-length data. Any higher code counts literal pixels. */
const ESCAPE = { endOfRow: 0, endOfImage: 1, move: 2 };

interface Header extends Size {
  fromTop: boolean;
  bits: number;
  inRuns: boolean;
  masks?: Masks;
  palette: number[];
  pixelsAt: number;
}

/** Whether a file begins as a bitmap does. Text can begin with "BM" too. */
export function isBmp(start: Uint8Array): boolean {
  return String.fromCharCode(...start.subarray(0, 2)) === "BM" &&
    start.length >= FILE_HEADER_BYTES + 4 &&
    Object.values(HEADER_BYTES).includes(new ByteReader(start.subarray(FILE_HEADER_BYTES)).uint(4));
}

/** Decodes palette, run-length, true-colour and bit-field pixels, from the top or the bottom. */
export const decodeBmp: Decoder = (bytes, admit) => {
  const file = new ByteReader(bytes);
  const header = readHeader(file);
  admit(header);
  file.at = header.pixelsAt;
  const pixels = header.inRuns ? readRuns(file, header) : readRows(file, header);
  if (header.bits <= 8) applyPalette(pixels, header.palette);
  if (!header.fromTop) flipRows(pixels, header.width);
  return unpackPixels(pixels, header, header.masks ?? defaultMasks(header.bits, pixels));
};

/** Where the channels lie in a file that has no bit fields. */
function defaultMasks(bits: number, pixels: Uint32Array): Masks {
  if (bits === 32) return undeclaredMasks(pixels);
  return bits === 16 ? RGB_555 : RGB_888;
}

function readHeader(file: ByteReader): Header {
  file.skip(10); // The mark, the size of the file, and reserved bytes.
  const pixelsAt = file.uint(4);
  const headerBytes = file.uint(4);
  const isCore = headerBytes === HEADER_BYTES.core;
  const side = (): number => isCore ? file.uint(2) : file.int32();
  const width = side();
  const rows = side();
  file.skip(2); // The number of planes.
  const bits = file.uint(2);
  let code = 0;
  let colorCount = 0;
  if (!isCore) {
    code = file.uint(4);
    file.skip(12); // The size of the pixels, and the resolution.
    colorCount = file.uint(4);
    file.skip(4); // The number of important colours.
  }
  const [compression, depths] = COMPRESSIONS[code] ?? [`number ${code}`, []];
  if (!depths.includes(bits)) {
    throw new DecodeError(
      `it is a BMP of ${bits} bits a pixel with compression ${compression}, which is not ` +
        "supported. Save it with 24 or 32 bits, uncompressed",
    );
  }
  const maskCount = headerBytes >= HEADER_BYTES.v3 || compression.startsWith("alpha") ? 4 : 3;
  const masks = compression.endsWith("bit fields")
    ? range(maskCount).map(() => file.uint(4)).filter((mask, channel) => mask || channel < 3)
    : undefined;
  if (masks?.every((mask) => mask === 0)) throw damaged("its channels have no bits");

  file.at = Math.max(file.at, FILE_HEADER_BYTES + headerBytes);
  if (pixelsAt < file.at) throw damaged("its pixels start inside its header");
  const entryBytes = isCore ? 3 : 4;
  const room = Math.floor((pixelsAt - file.at) / entryBytes);
  const paletteLength = bits > 8 ? 0 : Math.min(colorCount || Infinity, 2 ** bits, room);
  const palette = range(paletteLength).map(() => file.uint(entryBytes));
  const inRuns = compression.startsWith("RLE");
  return {
    width,
    height: Math.abs(rows),
    fromTop: rows < 0,
    bits,
    inRuns,
    masks,
    palette,
    pixelsAt,
  };
}

/** Pixel `x` of some that are packed from the high bits of each byte. */
function indexAt(bytes: Uint8Array, x: number, bits: number): number {
  const firstBit = x * bits;
  const shift = 8 - bits - firstBit % 8;
  return (bytes[firstBit >> 3]! >> shift) & ((1 << bits) - 1);
}

function readRows(file: ByteReader, { width, height, bits }: Header): Uint32Array {
  const rowBytes = 4 * Math.ceil(width * bits / 32);
  if (file.left < rowBytes * height) throw cutShort();
  const pixels = new Uint32Array(width * height);
  for (let y = 0; y < height; y++) {
    const row = file.bytes(rowBytes);
    const words = new ByteReader(row);
    for (let x = 0; x < width; x++) {
      pixels[y * width + x] = bits < 8 ? indexAt(row, x, bits) : words.uint(bits / 8);
    }
  }
  return pixels;
}

/** Pixels that the runs pass over keep the palette's first colour. */
function readRuns(file: ByteReader, { width, height, bits }: Header): Uint32Array {
  const pixels = new Uint32Array(width * height);
  // Some writers encode the padding of each row too.
  const paddedWidth = 32 / bits * Math.ceil(width * bits / 32);
  let x = 0;
  let y = 0;
  function put(count: number, source: Uint8Array, period: number): void {
    if (y >= height || x + count > paddedWidth) {
      throw damaged("a run of pixels does not fit its row");
    }
    for (let n = 0; n < count; n++, x++) {
      if (x < width) pixels[y * width + x] = indexAt(source, n % period, bits);
    }
  }
  while (true) {
    const count = file.uint(1);
    const code = file.uint(1);
    if (count > 0) {
      put(count, Uint8Array.of(code), 8 / bits);
    } else if (code === ESCAPE.endOfImage) {
      return pixels;
    } else if (code === ESCAPE.endOfRow) {
      x = 0;
      y++;
    } else if (code === ESCAPE.move) {
      x += file.uint(1);
      y += file.uint(1);
    } else {
      // Literal pixels are padded to an even number of bytes.
      put(code, file.bytes(2 * Math.ceil(code * bits / 16)), code);
    }
  }
}
