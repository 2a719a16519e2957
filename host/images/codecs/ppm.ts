/**
 * Netpbm's PPM and PGM, plain (`P3`, `P2`) and raw (`P6`, `P5`).
 *
 * @module
 */
import { cutShort, damaged, type Decoder } from "./decoder.ts";

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const HASH = 0x23;
const ZERO = 0x30;
const NINE = 0x39;
const MAX_WHITE = 65535;

function isSpace(byte: number): boolean {
  return byte === SPACE || (byte >= 0x09 && byte <= RETURN);
}

/** Decodes a file's first image, in which white is the maximum value that its header gives. */
export const decodePpm: Decoder = (bytes, admit) => {
  let offset = 2;
  /** The next byte, with a comment taken as the line break that ends it. */
  function nextByte(): number {
    if (bytes[offset] === HASH) {
      while (offset < bytes.length && bytes[offset] !== LINE_FEED && bytes[offset] !== RETURN) {
        offset++;
      }
    }
    if (offset >= bytes.length) throw cutShort();
    return bytes[offset++]!;
  }
  /** A number and the one space after it, without which it may have lost digits. */
  function readNumber(): number {
    let byte = nextByte();
    let value = 0;
    while (isSpace(byte)) byte = nextByte();
    for (; byte >= ZERO && byte <= NINE; byte = nextByte()) value = 10 * value + byte - ZERO;
    if (!isSpace(byte)) throw damaged("it has other text where a number should be");
    return value;
  }

  const kind = bytes[1]! - ZERO;
  const width = readNumber();
  const height = readNumber();
  const white = readNumber();
  admit({ width, height });
  if (white < 1 || white > MAX_WHITE) throw damaged(`its maximum value is ${white}`);
  const channels = kind === 3 || kind === 6 ? 3 : 1;
  const isRaw = kind === 5 || kind === 6;
  const isWide = white > 255;
  const count = width * height * channels;
  // As text, a sample is at least a digit and a space.
  const minSampleBytes = isWide || !isRaw ? 2 : 1;
  const spare = bytes.length - offset - count * minSampleBytes;
  if (spare < 0) throw cutShort();
  // A header written as Windows text ends in two bytes where the format has one.
  if (isRaw && spare > 0 && bytes[offset - 1] === RETURN && bytes[offset] === LINE_FEED) offset++;

  const data = isWide ? new Uint16Array(count) : new Uint8Array(count);
  for (let index = 0; index < count; index++) {
    let value = isRaw ? bytes[offset++]! : readNumber();
    if (isRaw && isWide) value = value << 8 | bytes[offset++]!;
    if (value > white) throw damaged(`it holds ${value}, above its maximum of ${white}`);
    data[index] = value;
  }
  return { width, height, channels, data, white };
};
