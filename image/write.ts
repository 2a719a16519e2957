import { encode } from "fast-png";
import { extname } from "node:path";
import { InputError } from "../support/errors.ts";
import { requireWritable, writeAtomically } from "../support/files.ts";
import type { Image, Size } from "./image.ts";
import { encodePfm } from "./formats/pfm.ts";
import { toBytes } from "./samples.ts";

/** When lossless, both set only how hard it tries. More takes twice as long, to save a tenth. */
const WEBP = { lossless: true, effort: 1, quality: 1 };

/** Encodes an 8-bit RGBA PNG. */
export function encodePng(image: Image): Uint8Array {
  return encode({ width: image.width, height: image.height, channels: 4, data: toBytes(image) });
}

/** An image as a PNG that a page can hold inline. */
export function pngDataUrl(image: Image): string {
  return `data:image/png;base64,${encodePng(image).toBase64()}`;
}

/** 8-bit RGBA with straight alpha as a lossless WebP that a page can hold inline. */
export async function webpDataUrl(bytes: Uint8Array, { width, height }: Size): Promise<string> {
  const { default: sharp } = await import("sharp");
  const file = await sharp(bytes, { raw: { width, height, channels: 4 } })
    .webp(WEBP).toBuffer();
  return `data:image/webp;base64,${file.toString("base64")}`;
}

function encoderFor(path: string): (image: Image) => Uint8Array {
  const extension = extname(path).toLowerCase();
  if (extension === ".png") return encodePng;
  if (extension === ".pfm") return encodePfm;
  throw new InputError(`Cannot write "${path}": end its name in .png, or .pfm for exact floats.`);
}

/** Fails if {@linkcode writeImage} would. */
export function requireImageWritable(path: string): void {
  encoderFor(path);
  requireWritable(path);
}

/** Writes an image as 8-bit PNG or as PFM, by the extension of `path`. */
export function writeImage(path: string, image: Image): void {
  writeAtomically(path, encoderFor(path)(image));
}
