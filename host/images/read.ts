import { type Image, MAX_PIXELS, MAX_SIDE, type Size, sizeName } from "../../image/image.ts";
import { fitSamples } from "../../image/resize.ts";
import { fromSamples } from "../../image/samples.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { readBytes, readStart } from "../files.ts";
import type { Decoder } from "./codecs/decoder.ts";
import { decodeExr } from "./codecs/exr.ts";
import { decodePfm } from "./codecs/pfm.ts";
import { decodeRadiance } from "./codecs/radiance.ts";
import { decodeRaster } from "./codecs/raster.ts";

const MAX_FILE_BYTES = 2 ** 30;
/** The most pixels in a file that is to be scaled down. The largest sensors have 200 million. */
const MAX_FILE_PIXELS = 210e6;

/** What a file of each format holds, and at what byte. */
const FILE_FORMATS: [name: string, marks: string[], decode: Decoder, at?: number][] = [
  ["PNG", ["\x89PNG"], decodeRaster],
  ["JPEG", ["\xff\xd8\xff"], decodeRaster],
  ["WebP", ["WEBP"], decodeRaster, 8],
  ["TIFF", ["II*\0", "MM\0*", "II+\0", "MM\0+"], decodeRaster],
  ["Radiance", ["#?"], decodeRadiance],
  ["OpenEXR", ["v/1\x01"], decodeExr],
  ["PFM", ["PF", "Pf"].flatMap((kind) => [..."\n\r \t"].map((space) => kind + space)), decodePfm],
];
const START_BYTES = 12;

function formatOf(bytes: Uint8Array): (typeof FILE_FORMATS)[number] | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, START_BYTES));
  return FILE_FORMATS.find(([, marks, , at]) => marks.some((mark) => start.startsWith(mark, at)));
}

/** The name of the image format that a file begins as, if any. */
export function formatOfFile(path: string): string | undefined {
  return formatOf(readStart(path, START_BYTES))?.[0];
}

/** Reads an image file, at `size` or its own. Its content decides the format, not its name. */
export async function readImage(path: string, size?: Size): Promise<Image> {
  const bytes = readBytes(path, MAX_FILE_BYTES);
  try {
    const decode = formatOf(bytes)?.[2];
    if (!decode) {
      throw new Error(`it is not an image in ${FILE_FORMATS.map(([name]) => name).join(", ")}`);
    }
    const samples = await decode(bytes, (stored) => admit(stored, size !== undefined));
    return size ? fitSamples(samples, size) : fromSamples(samples);
  } catch (error) {
    const cause = messageOf(error).split("\n")[0]!.replace(/\.$/, "");
    throw new InputError(`Cannot read "${path}": ${cause}.`);
  }
}

function admit(stored: Size, resized: boolean): void {
  const { width, height } = stored;
  if (!(width > 0 && height > 0)) throw new Error("it has no pixels");
  if (width * height > MAX_FILE_PIXELS) {
    throw new Error(
      `it is ${sizeName(stored)}, and the limit is ${MAX_FILE_PIXELS / 1e6} megapixels`,
    );
  }
  if (resized || (width * height <= MAX_PIXELS && Math.max(width, height) <= MAX_SIDE)) return;
  throw new Error(
    `it is ${sizeName(stored)}, and the limit at an image's own size is ${MAX_PIXELS / 1e6} ` +
      `megapixels and ${MAX_SIDE} a side. Add --size`,
  );
}
