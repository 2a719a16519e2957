import type { Image } from "../../../../image/image.ts";

const MAGIC = 20000630;
const VERSION = 2;
const FLOAT = 2;
/** Channels are stored in the order of their names. */
const CHANNELS = [["A", 3], ["B", 2], ["G", 1], ["R", 0]] as const;

function text(value: string): number[] {
  return [...new TextEncoder().encode(value), 0];
}

function integers(...values: number[]): number[] {
  return [...new Uint8Array(Int32Array.from(values).buffer)];
}

function floats(...values: number[]): number[] {
  return [...new Uint8Array(Float32Array.from(values).buffer)];
}

function attribute(name: string, type: string, value: number[]): number[] {
  return [...text(name), ...text(type), ...integers(value.length), ...value];
}

/** Encodes uncompressed float32 RGBA OpenEXR. The format is premultiplied, as an image is. */
export function encodeExr({ width, height, data }: Image): Uint8Array {
  const window = integers(0, 0, width - 1, height - 1);
  const channels = CHANNELS.flatMap(([name]) => [...text(name), ...integers(FLOAT, 0, 1, 1)]);
  const header = [
    ...integers(MAGIC, VERSION),
    ...attribute("channels", "chlist", [...channels, 0]),
    ...attribute("compression", "compression", [0]),
    ...attribute("dataWindow", "box2i", window),
    ...attribute("displayWindow", "box2i", window),
    ...attribute("lineOrder", "lineOrder", [0]),
    ...attribute("pixelAspectRatio", "float", floats(1)),
    ...attribute("screenWindowCenter", "v2f", floats(0, 0)),
    ...attribute("screenWindowWidth", "float", floats(1)),
    0,
  ];
  const rowBytes = 16 * width;
  let offset = header.length + 8 * height;
  const bytes = new Uint8Array(offset + (8 + rowBytes) * height);
  const view = new DataView(bytes.buffer);
  bytes.set(header);
  for (let y = 0; y < height; y++) {
    view.setBigUint64(header.length + 8 * y, BigInt(offset), true);
    bytes.set(integers(y, rowBytes), offset);
    offset += 8;
    for (const [, c] of CHANNELS) {
      for (let x = 0; x < width; x++, offset += 4) {
        view.setFloat32(offset, data[4 * (y * width + x) + c]!, true);
      }
    }
  }
  return bytes;
}
