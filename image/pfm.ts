import type { Image } from "./image.ts";
import { fromSamples } from "./samples.ts";

const HEADER = /^P([Ff])\s+(\d+)\s+(\d+)\s+([-+]?[\d.]+(?:[eE][-+]?\d+)?)\s/;

/** Whether the bytes begin as a Portable Float Map does. */
export function isPfm(bytes: Uint8Array): boolean {
  return /^P[Ff]\s/.test(String.fromCharCode(...bytes.subarray(0, 3)));
}

/** Decodes a grey or RGB Portable Float Map, whose rows run from the bottom. */
export function decodePfm(bytes: Uint8Array): Image {
  const header = HEADER.exec(String.fromCharCode(...bytes.subarray(0, 128)));
  if (!header) throw new Error("its PFM header is damaged");
  const channels = header[1] === "F" ? 3 : 1;
  const [width, height] = [Number(header[2]), Number(header[3])];
  const littleEndian = Number(header[4]) < 0;
  const body = new DataView(bytes.buffer, bytes.byteOffset + header[0].length);
  const rowLength = width * channels;
  if (body.byteLength < 4 * rowLength * height) throw new Error("the file is cut short");
  const data = new Float32Array(rowLength * height);
  for (let y = 0; y < height; y++) {
    const row = (height - 1 - y) * rowLength;
    for (let i = 0; i < rowLength; i++) {
      data[y * rowLength + i] = body.getFloat32(4 * (row + i), littleEndian);
    }
  }
  return fromSamples({ width, height, channels, data, white: 1 });
}

/** Encodes R, G and B as little-endian float32. PFM has no alpha, so colour stays premultiplied. */
export function encodePfm({ width, height, data }: Image): Uint8Array {
  const header = new TextEncoder().encode(`PF\n${width} ${height}\n-1.0\n`);
  const bytes = new Uint8Array(header.length + 12 * width * height);
  bytes.set(header);
  const body = new DataView(bytes.buffer, header.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [from, to] = [4 * (y * width + x), 12 * ((height - 1 - y) * width + x)];
      for (let c = 0; c < 3; c++) body.setFloat32(to + 4 * c, data[from + c]!, true);
    }
  }
  return bytes;
}
