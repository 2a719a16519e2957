/** A size in pixels. */
export interface Size {
  width: number;
  height: number;
}

/** RGBA pixels in rows from the top, with alpha premultiplied. 1 is white; HDR values exceed it. */
export interface Image extends Size {
  /** `4 × width × height` values. Exact references are float64, and all else float32. */
  data: Float32Array | Float64Array;
}

/** One premultiplied pixel. */
export type Rgba = readonly [number, number, number, number];

/** The longest side of an image to filter, which is that of a desktop GPU's textures. */
export const MAX_SIDE = 16384;
/** The most pixels in an image to filter. 8K has 33 million; a reference takes 32 bytes each. */
export const MAX_PIXELS = 40e6;

/** An image of zeros, or of whatever `paint` gives for each pixel. */
export function createImage(size: Size, paint?: (x: number, y: number) => Rgba): Image {
  const { width, height } = size;
  const data = new Float32Array(4 * width * height);
  if (paint) {
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) data.set(paint(x, y), 4 * (y * width + x));
    }
  }
  return { width, height, data };
}

/** An opaque grey pixel. */
export function grey(value: number): Rgba {
  return [value, value, value, 1];
}

/** Folds any index into [0, length), repeating the edge pixel as WebGPU's `mirror-repeat` does. */
export function mirror(index: number, length: number): number {
  const phase = ((index % (2 * length)) + 2 * length) % (2 * length);
  return phase < length ? phase : 2 * length - 1 - phase;
}

/** A size for people, such as `1920x1080`. */
export function sizeName({ width, height }: Size): string {
  return `${width}x${height}`;
}

/** The largest magnitude among an image's finite values. */
export function peakOf({ data }: Image): number {
  let peak = 0;
  for (let i = 0; i < data.length; i++) {
    const magnitude = Math.abs(data[i]!);
    if (magnitude > peak && magnitude < Infinity) peak = magnitude;
  }
  return peak;
}

/** How many pixels have a NaN or infinite channel. */
export function countNonFinite({ data }: Image): number {
  let count = 0;
  for (let i = 0; i < data.length; i += 4) {
    if (!Number.isFinite(data[i]! + data[i + 1]! + data[i + 2]! + data[i + 3]!)) count++;
  }
  return count;
}

/** A part of an image, at the image's own precision. It must lie inside. */
export function crop(image: Image, { width, height }: Size, left = 0, top = 0): Image {
  const Values = image.data instanceof Float64Array ? Float64Array : Float32Array;
  const data = new Values(4 * width * height);
  for (let y = 0; y < height; y++) {
    const from = 4 * ((top + y) * image.width + left);
    data.set(image.data.subarray(from, from + 4 * width), 4 * y * width);
  }
  return { width, height, data };
}
