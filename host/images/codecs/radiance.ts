/**
 * Radiance RGBE (Ward 1991, Real pixels).
 *
 * @module
 */
import { cutShort, DecodeError, type Decoder } from "./decoder.ts";

const HEADER = /^#\?[^]*?\n\r?\n([-+])Y +(\d+) +\+X +(\d+)\r?\n/;
const MAX_HEADER_BYTES = 16384;
/** The exponent's excess of 128, and 8 more since a mantissa counts 256ths. */
const EXPONENT_BIAS = 136;

/** Decodes the values as stored: `EXPOSURE` and `PRIMARIES` are not applied. */
export const decodeRadiance: Decoder = (bytes, admit) => {
  const header = HEADER.exec(String.fromCharCode(...bytes.subarray(0, MAX_HEADER_BYTES)));
  if (!header) {
    throw new DecodeError("its Radiance header is cut short, or its rows do not run along +X");
  }
  if (/^FORMAT=\s*32-bit_rle_xyze/m.test(header[0])) {
    throw new DecodeError("it holds XYZ. Save it as RGBE");
  }
  const fromTop = header[1] === "-";
  const height = Number(header[2]);
  const width = Number(header[3]);
  admit({ width, height });

  let offset = header[0].length;
  const nextByte = (): number => {
    if (offset >= bytes.length) throw cutShort();
    return bytes[offset++]!;
  };
  const row = new Uint8Array(4 * width);
  const data = new Float32Array(3 * width * height);
  for (let y = 0; y < height; y++) {
    const inRuns = width >= 8 && bytes[offset] === 2 && bytes[offset + 1] === 2 &&
      bytes[offset + 2]! < 128;
    if (inRuns) readRuns(nextByte, row);
    else readPixels(nextByte, row);
    const start = 3 * width * (fromTop ? y : height - 1 - y);
    for (let x = 0; x < width; x++) {
      const exponent = row[4 * x + 3]!;
      const scale = exponent === 0 ? 0 : 2 ** (exponent - EXPONENT_BIAS);
      for (let c = 0; c < 3; c++) data[start + 3 * x + c] = (row[4 * x + c]! + 0.5) * scale;
    }
  }
  return { width, height, channels: 3, data, white: 1 };
};

function badRun(): Error {
  return new DecodeError("a run of pixels does not fit its row, so the file is damaged");
}

/** A row that holds each channel in turn, as runs and literal stretches. */
function readRuns(nextByte: () => number, row: Uint8Array): void {
  // The two bytes that mark such a row.
  nextByte();
  nextByte();
  const width = nextByte() << 8 | nextByte();
  if (4 * width !== row.length) throw badRun();
  for (let channel = 0; channel < 4; channel++) {
    for (let to = channel; to < row.length;) {
      const code = nextByte();
      const isRun = code > 128;
      const count = isRun ? code - 128 : code;
      const repeated = isRun ? nextByte() : undefined;
      if (count === 0 || to + 4 * (count - 1) >= row.length) throw badRun();
      for (let n = 0; n < count; n++, to += 4) row[to] = repeated ?? nextByte();
    }
  }
}

/** A row of whole pixels, in which (1, 1, 1, n) repeats the one before. */
function readPixels(nextByte: () => number, row: Uint8Array): void {
  // Repeats that follow each other are the digits of one count, in base 256.
  let place = 1;
  for (let to = 0; to < row.length;) {
    const pixel = [nextByte(), nextByte(), nextByte(), nextByte()] as const;
    if (pixel[0] === 1 && pixel[1] === 1 && pixel[2] === 1) {
      const end = to + 4 * place * pixel[3];
      if (to === 0 || !Number.isFinite(end) || end > row.length) throw badRun();
      for (; to < end; to++) row[to] = row[to - 4]!;
      place *= 256;
    } else {
      row.set(pixel, to);
      to += 4;
      place = 1;
    }
  }
}
