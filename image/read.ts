import { InputError, messageOf } from "../support/errors.ts";
import { readBytes } from "../support/files.ts";
import type { Image } from "./image.ts";
import { decodePfm, isPfm } from "./pfm.ts";
import { fromSamples } from "./samples.ts";

const MAX_FILE_BYTES = 2 ** 30;

/** Reads an image file. Its content decides the format, not its name. */
export async function readImage(path: string): Promise<Image> {
  const bytes = readBytes(path, MAX_FILE_BYTES);
  try {
    return isPfm(bytes) ? decodePfm(bytes) : await decodeWithSharp(bytes);
  } catch (error) {
    throw new InputError(`Cannot read "${path}": ${messageOf(error).split("\n")[0]}.`);
  }
}

/** Whether a file is a Portable Float Map. */
export function isPfmFile(path: string): boolean {
  return isPfm(readBytes(path, MAX_FILE_BYTES));
}

async function decodeWithSharp(bytes: Uint8Array): Promise<Image> {
  const { default: sharp } = await import("sharp");
  const file = sharp(bytes, { ignoreIcc: true, autoOrient: true });
  // Each file is decoded at its own depth: sharp widens 8 bits to 16 inexactly.
  const deep = (await file.metadata()).depth === "ushort";
  const { data, info } = await file.toColourspace(deep ? "rgb16" : "srgb")
    .raw({ depth: deep ? "ushort" : "uchar" }).toBuffer({ resolveWithObject: true });
  return fromSamples({
    ...info,
    data: deep ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2) : data,
    white: deep ? 65535 : 255,
  });
}
