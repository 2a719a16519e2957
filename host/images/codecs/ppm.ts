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
  let at = 2;
  /** The next byte, with a comment taken as the line break that ends it. */
  function next(): number {
    if (bytes[at] === HASH) {
      while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    }
    if (at >= bytes.length) throw cutShort();
    return bytes[at++]!;
  }
  /** A number and the one space after it, without which it may have lost digits. */
  function number(): number {
    let byte = next();
    let value = 0;
    while (isSpace(byte)) byte = next();
    for (; byte >= ZERO && byte <= NINE; byte = next()) value = 10 * value + byte - ZERO;
    if (!isSpace(byte)) throw damaged("it has other text where a number should be");
    return value;
  }

  const kind = bytes[1]! - ZERO;
  const width = number();
  const height = number();
  const white = number();
  admit({ width, height });
  if (white < 1 || white > MAX_WHITE) throw damaged(`its maximum value is ${white}`);
  const channels = kind % 3 === 0 ? 3 : 1;
  const isRaw = kind > 3;
  const isWide = white > 255;
  const count = width * height * channels;
  const spare = bytes.length - at - count * (isWide || !isRaw ? 2 : 1);
  if (spare < 0) throw cutShort();
  // A header written as Windows text ends in two bytes where the format has one.
  if (isRaw && spare > 0 && bytes[at - 1] === RETURN && bytes[at] === LINE_FEED) at++;

  const data = new (isWide ? Uint16Array : Uint8Array)(count);
  for (let to = 0; to < count; to++) {
    const value = !isRaw ? number() : isWide ? bytes[at++]! << 8 | bytes[at++]! : bytes[at++]!;
    if (value > white) throw damaged(`it holds ${value}, above its maximum of ${white}`);
    data[to] = value;
  }
  return { width, height, channels, data, white };
};
