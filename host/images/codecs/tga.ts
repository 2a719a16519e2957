/**
 * Truevision TGA 1 and 2.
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
  mirrorRows,
  RGB_555,
  RGB_888,
  RGBA_8888,
  undeclaredMasks,
  unpackPixels,
} from "./packed_pixels.ts";

const HEADER_BYTES = 18;
const KIND = { palette: 1, color: 2, grey: 3 };
const COLOR_BITS = [15, 16, 24, 32];
/** Added to the kind of a run-length encoded file. */
const IN_RUNS = 8;
/** The first byte of a packet of pixels: a flag for one repeated pixel, and the count less one. */
const PACKET = { isRun: 0x80, count: 0x7f, maxPixels: 128 };
const DESCRIPTOR = { alphaBits: 0x0f, fromRight: 0x10, fromTop: 0x20, interleaved: 0xc0 };
const FOOTER = { bytes: 26, signature: "TRUEVISION-XFILE" };
const EXTENSION = { bytes: 495, straightAlpha: 3, premultipliedAlpha: 4 };

interface Header extends Size {
  idBytes: number;
  hasPalette: number;
  kind: number;
  inRuns: boolean;
  palette: { first: number; length: number; bits: number };
  bits: number;
  descriptor: number;
}

function readHeader(file: ByteReader): Header {
  const idBytes = file.uint(1);
  const hasPalette = file.uint(1);
  const type = file.uint(1);
  const palette = { first: file.uint(2), length: file.uint(2), bits: file.uint(1) };
  file.skip(4);
  const width = file.uint(2);
  const height = file.uint(2);
  const bits = file.uint(1);
  const descriptor = file.uint(1);
  const kind = type & ~IN_RUNS;
  const inRuns = (type & IN_RUNS) !== 0;
  return { idBytes, hasPalette, kind, inRuns, palette, width, height, bits, descriptor };
}

/** Whether a file begins with a sound TGA header. The format has no mark of its own. */
export function isTga(start: Uint8Array): boolean {
  if (start.length < HEADER_BYTES) return false;
  const { hasPalette, kind, palette, width, height, bits } = readHeader(new ByteReader(start));
  const paletteIsSound = hasPalette === 1
    ? COLOR_BITS.includes(palette.bits)
    : hasPalette === 0 && palette.length === 0 && kind !== KIND.palette;
  const depths = kind === KIND.color ? COLOR_BITS : [8, 16];
  return paletteIsSound && Object.values(KIND).includes(kind) && depths.includes(bits) &&
    width * height > 0;
}

/** Decodes colour, grey or palette pixels, plain or in runs, from any corner. */
export const decodeTga: Decoder = (bytes, admit) => {
  const file = new ByteReader(bytes);
  const header = readHeader(file);
  const { width, palette, descriptor } = header;
  admit(header);
  if (descriptor & DESCRIPTOR.interleaved) {
    throw new DecodeError("its TGA rows are interleaved. Save it without interleaving");
  }
  file.skip(header.idBytes);
  const colors = range(palette.length).map(() => file.uint(Math.ceil(palette.bits / 8)));
  const { pixelsEnd, alphaType } = readFooter(bytes);
  const pixels = readPixels(new ByteReader(bytes.subarray(file.at, pixelsEnd)), header);
  if (header.kind === KIND.palette) applyPalette(pixels, colors, palette.first);
  if (!(descriptor & DESCRIPTOR.fromTop)) flipRows(pixels, width);
  if (descriptor & DESCRIPTOR.fromRight) mirrorRows(pixels, width);
  return {
    ...unpackPixels(pixels, header, masksOf(header, pixels, alphaType)),
    premultiplied: alphaType === EXTENSION.premultipliedAlpha,
  };
};

function readPixels(file: ByteReader, { width, height, bits, inRuns }: Header): Uint32Array {
  const count = width * height;
  const pixelBytes = Math.ceil(bits / 8);
  if (file.left < pixelBytes * count / (inRuns ? PACKET.maxPixels : 1)) throw cutShort();
  const pixels = new Uint32Array(count);
  for (let index = 0; index < count;) {
    const packet = inRuns ? file.uint(1) : 0;
    const end = inRuns ? index + (packet & PACKET.count) + 1 : count;
    if (end > count) throw damaged("a run of pixels passes the end of the image");
    if (packet & PACKET.isRun) {
      pixels.fill(file.uint(pixelBytes), index, end);
      index = end;
    } else {
      while (index < end) pixels[index++] = file.uint(pixelBytes);
    }
  }
  return pixels;
}

/** What the extension area of TGA 2 says that the fourth channel is, if the file has one. */
function readFooter(bytes: Uint8Array): { pixelsEnd: number; alphaType?: number } {
  const footer = bytes.subarray(-FOOTER.bytes);
  if (!String.fromCharCode(...footer).startsWith(FOOTER.signature, 8)) {
    return { pixelsEnd: bytes.length };
  }
  const extension = new ByteReader(footer).uint(4);
  return {
    pixelsEnd: bytes.length - FOOTER.bytes,
    alphaType: extension ? bytes[extension + EXTENSION.bytes - 1] : undefined,
  };
}

function masksOf(header: Header, pixels: Uint32Array, alphaType?: number): Masks {
  const bits = header.kind === KIND.palette ? header.palette.bits : header.bits;
  const hasAlpha = alphaType === undefined
    ? (header.descriptor & DESCRIPTOR.alphaBits) > 0
    : alphaType === EXTENSION.straightAlpha || alphaType === EXTENSION.premultipliedAlpha;
  if (header.kind === KIND.grey) {
    if (bits === 8) return [0xff];
    if (hasAlpha) return [0xff, 0xff00];
    throw new DecodeError(
      "it is a 16-bit grey TGA with no alpha, which writers lay out differently. Save it as PNG",
    );
  }
  if (bits <= 16) return bits === 16 && hasAlpha ? [...RGB_555, 0x8000] : RGB_555;
  if (bits === 32 && hasAlpha) return RGBA_8888;
  return alphaType === undefined ? undeclaredMasks(pixels) : RGB_888;
}
