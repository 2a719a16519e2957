import type { Image } from "./image.ts";

/** An sRGB-encoded value as linear light (IEC 61966-2-1). */
export function decodeSrgb(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

/** Linear light as an sRGB-encoded value. */
export function encodeSrgb(value: number): number {
  return value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055;
}

/** The one tone map for HDR scores and pictures: Reinhard's x / (1 + x), odd about zero. */
export function toneMap(value: number): number {
  return value / (1 + Math.abs(value));
}

/** Applies a transfer function to the straight colour of each pixel. Alpha is kept. */
export function mapColor(image: Image, transfer: (value: number) => number): Image {
  const data = image.data.slice();
  for (let i = 0; i < data.length; i += 4) {
    const alpha = data[i + 3]!;
    if (!(alpha > 0)) continue;
    for (let c = i; c < i + 3; c++) data[c] = transfer(data[c]! / alpha) * alpha;
  }
  return { ...image, data };
}
