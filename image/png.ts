import { encode } from "fast-png";
import type { Image } from "./image.ts";
import { toBytes } from "./samples.ts";

/** Encodes an 8-bit RGBA PNG. */
export function encodePng(image: Image): Uint8Array {
  return encode({ width: image.width, height: image.height, channels: 4, data: toBytes(image) });
}

/** An image as a PNG that a page can hold inline. */
export function pngDataUrl(image: Image): string {
  return `data:image/png;base64,${encodePng(image).toBase64()}`;
}
