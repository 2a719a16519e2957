import type { Image } from "../../../image/image.ts";
import { cutShort, DecodeError, type Decoder } from "./decoder.ts";

const HEADER =
  /^P([Ff])\s+(?:#.*\s+)*(\d+)\s+(\d+)\s+([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)[ \t]*(\r?)\s/;

/** Decodes a grey or RGB Portable Float Map, whose rows run from the bottom. */
export const decodePfm: Decoder = (bytes, admit) => {
  const header = HEADER.exec(String.fromCharCode(...bytes.subarray(0, 1024)));
  if (!header || Number(header[4]) === 0) {
    throw new DecodeError("its PFM header is damaged or cut short");
  }
  const [headerText, kind, widthText, heightText, scale, carriageReturn] = header;
  const channels = kind === "F" ? 3 : 1;
  const width = Number(widthText);
  const height = Number(heightText);
  admit({ width, height });
  const littleEndian = Number(scale) < 0;
  const rowLength = width * channels;
  const spare = bytes.length - headerText.length - 4 * rowLength * height;
  // After a lone carriage return, what looked like a line feed was the first byte of a pixel.
  const start = headerText.length - (spare === -1 && carriageReturn ? 1 : 0);
  if (bytes.length - start < 4 * rowLength * height) throw cutShort();
  const body = new DataView(bytes.buffer, bytes.byteOffset + start);
  const data = new Float32Array(rowLength * height);
  for (let y = 0; y < height; y++) {
    const row = (height - 1 - y) * rowLength;
    for (let i = 0; i < rowLength; i++) {
      data[y * rowLength + i] = body.getFloat32(4 * (row + i), littleEndian);
    }
  }
  return { width, height, channels, data, white: 1 };
};

/** Encodes R, G and B as little-endian float32. PFM has no alpha, so colour stays premultiplied. */
export function encodePfm({ width, height, data }: Image): Uint8Array {
  const header = new TextEncoder().encode(`PF\n${width} ${height}\n-1.0\n`);
  const bytes = new Uint8Array(header.length + 12 * width * height);
  bytes.set(header);
  const body = new DataView(bytes.buffer, header.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const from = 4 * (y * width + x);
      const to = 12 * ((height - 1 - y) * width + x);
      for (let c = 0; c < 3; c++) body.setFloat32(to + 4 * c, data[from + c]!, true);
    }
  }
  return bytes;
}
