/**
 * Radiance RGBE (Ward 1991, Real pixels).
 *
 * @module
 */
import { cutShort, DecodeError, type Decoder } from "./decoder.ts";

const HEADER = /^#\?[^]*?\n\r?\n([-+])Y +(\d+) +\+X +(\d+)\r?\n/;
const MAX_HEADER_BYTES = 16384;

/** Decodes the values as stored: `EXPOSURE` and `PRIMARIES` are not applied. */
export const decodeRadiance: Decoder = (bytes, admit) => {
  const header = HEADER.exec(String.fromCharCode(...bytes.subarray(0, MAX_HEADER_BYTES)));
  if (!header) {
    throw new DecodeError("its Radiance header is cut short, or its rows do not run along +X");
  }
  if (/^FORMAT=\s*32-bit_rle_xyze/m.test(header[0])) {
    throw new DecodeError("it holds XYZ. Save it as RGBE");
  }
  const height = Number(header[2]);
  const width = Number(header[3]);
  admit({ width, height });

  let at = header[0].length;
  const next = (): number => {
    if (at >= bytes.length) throw cutShort();
    return bytes[at++]!;
  };
  const row = new Uint8Array(4 * width);
  const data = new Float32Array(3 * width * height);
  for (let y = 0; y < height; y++) {
    const inRuns = width >= 8 && bytes[at] === 2 && bytes[at + 1] === 2 && bytes[at + 2]! < 128;
    (inRuns ? readRuns : readPixels)(next, row);
    const start = 3 * width * (header[1] === "-" ? y : height - 1 - y);
    for (let x = 0; x < width; x++) {
      const scale = row[4 * x + 3] ? 2 ** (row[4 * x + 3]! - 136) : 0;
      for (let c = 0; c < 3; c++) data[start + 3 * x + c] = (row[4 * x + c]! + 0.5) * scale;
    }
  }
  return { width, height, channels: 3, data, white: 1 };
};

function badRun(): Error {
  return new DecodeError("a run of pixels does not fit its row, so the file is damaged");
}

/** A row that holds each channel in turn, as runs and literal stretches. */
function readRuns(next: () => number, row: Uint8Array): void {
  const [, , high, low] = [next(), next(), next(), next()];
  if (4 * (high << 8 | low) !== row.length) throw badRun();
  for (let channel = 0; channel < 4; channel++) {
    for (let to = channel; to < row.length;) {
      const code = next();
      const [count, repeated] = code > 128 ? [code - 128, next()] : [code, undefined];
      if (count === 0 || to + 4 * (count - 1) >= row.length) throw badRun();
      for (let n = 0; n < count; n++, to += 4) row[to] = repeated ?? next();
    }
  }
}

/** A row of whole pixels, in which (1, 1, 1, n) repeats the one before. */
function readPixels(next: () => number, row: Uint8Array): void {
  for (let to = 0, place = 1; to < row.length;) {
    const pixel = [next(), next(), next(), next()] as const;
    if (pixel[0] === 1 && pixel[1] === 1 && pixel[2] === 1) {
      const end = to + 4 * place * pixel[3];
      if (to === 0 || !(end <= row.length)) throw badRun();
      for (; to < end; to++) row[to] = row[to - 4]!;
      place *= 256;
    } else {
      row.set(pixel, to);
      [to, place] = [to + 4, 1];
    }
  }
}
