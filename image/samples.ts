import { createImage, type Image, type Size } from "./image.ts";

/** Pixels as a decoder gives them: interleaved, in rows from the top. */
export interface Samples extends Size {
  /** 1 grey, 2 grey and alpha, 3 RGB, 4 RGBA. */
  channels: number;
  data: ArrayLike<number>;
  /** The value that stands for 1: 255, 65535, or 1 for floats. */
  white: number;
  /** Colour has been multiplied by alpha already. */
  premultiplied?: boolean;
}

/** Writes row `y` as premultiplied RGBA. */
export function readRow(samples: Samples, y: number, into: Image["data"]): void {
  const { width, channels, data, white, premultiplied } = samples;
  const colorStep = channels < 3 ? 0 : 1;
  for (let from = y * width * channels, to = 0; to < 4 * width; from += channels, to += 4) {
    const alpha = channels % 2 === 0 ? data[from + channels - 1]! / white : 1;
    const cover = premultiplied ? 1 : alpha;
    for (let c = 0; c < 3; c++) into[to + c] = cover * data[from + c * colorStep]! / white;
    into[to + 3] = alpha;
  }
}

/** Decoded samples as a premultiplied image. */
export function fromSamples(samples: Samples): Image {
  const image = createImage(samples);
  for (let y = 0; y < image.height; y++) {
    readRow(samples, y, image.data.subarray(4 * y * image.width));
  }
  return image;
}

/** An image as 8-bit RGBA with straight alpha, clipped to [0, 1]. */
export function toBytes({ data }: Image): Uint8Array {
  const bytes = new Uint8ClampedArray(data.length);
  for (let i = 0; i < data.length; i += 4) {
    const alpha = data[i + 3]!;
    for (let c = i; c < i + 3; c++) bytes[c] = alpha > 0 ? 255 * data[c]! / alpha : 0;
    bytes[i + 3] = 255 * alpha;
  }
  return new Uint8Array(bytes.buffer);
}
