import { extname } from "node:path";
import type { Image } from "../../image/image.ts";
import { encodePng } from "../../image/png.ts";
import { InputError } from "../../support/errors.ts";
import { requireWritable, writeAtomically } from "../files.ts";
import { encodeExr } from "./codecs/exr/encode.ts";
import { encodePfm } from "./codecs/pfm.ts";

function encoderFor(path: string): (image: Image) => Uint8Array {
  const extension = extname(path).toLowerCase();
  if (extension === ".png") return encodePng;
  if (extension === ".pfm") return encodePfm;
  if (extension === ".exr") return encodeExr;
  throw new InputError(
    `Cannot write "${path}": end its name in .png, or .exr or .pfm for exact floats.`,
  );
}

/** Fails if {@linkcode writeImage} would. */
export function requireImageWritable(path: string): void {
  encoderFor(path);
  requireWritable(path);
}

/** Writes an image as 8-bit PNG, or as float32 OpenEXR or PFM, by the extension of `path`. */
export function writeImage(path: string, image: Image): void {
  writeAtomically(path, encoderFor(path)(image));
}
