import { type Image, MAX_PIXELS, MAX_SIDE, type Size, sizeName } from "../../image/image.ts";
import { fitSamples } from "../../image/resize.ts";
import { fromSamples } from "../../image/samples.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { readBytes, readStart } from "../files.ts";
import { decodeBmp, isBmp } from "./codecs/bmp.ts";
import { DecodeError, type Decoder } from "./codecs/decoder.ts";
import { decodeExr } from "./codecs/exr/decode.ts";
import { decodePfm } from "./codecs/pfm.ts";
import { decodePpm } from "./codecs/ppm.ts";
import { decodeRadiance } from "./codecs/radiance.ts";
import { decodeJpeg, decodeRaster } from "./codecs/raster.ts";
import { decodeTga, isTga } from "./codecs/tga.ts";

/** The largest image file that is read. */
export const MAX_FILE_BYTES = 2 ** 30;
/** The most pixels in a file that is to be scaled down. The largest sensors have 200 million. */
const MAX_FILE_PIXELS = 210e6;
const START_BYTES = 32;

/** Whether a file's first bytes are those of a format. */
type Recogniser = (start: Uint8Array) => boolean;

interface FileFormat {
  name: string;
  recognises: Recogniser;
  decode: Decoder;
}

/** Recognises a file that holds one of `marks` at byte `offset`. */
function marked(marks: readonly string[], offset = 0): Recogniser {
  return (start) => marks.some((mark) => String.fromCharCode(...start).startsWith(mark, offset));
}

function matching(pattern: RegExp): Recogniser {
  return (start) => pattern.test(String.fromCharCode(...start));
}

/** TGA has no mark, so it is tried last. */
const FILE_FORMATS: FileFormat[] = [
  { name: "PNG", recognises: marked(["\x89PNG"]), decode: decodeRaster },
  { name: "JPEG", recognises: marked(["\xff\xd8\xff"]), decode: decodeJpeg },
  { name: "WebP", recognises: marked(["WEBP"], 8), decode: decodeRaster },
  { name: "TIFF", recognises: marked(["II*\0", "MM\0*", "II+\0", "MM\0+"]), decode: decodeRaster },
  { name: "Radiance", recognises: marked(["#?"]), decode: decodeRadiance },
  { name: "OpenEXR", recognises: marked(["v/1\x01"]), decode: decodeExr },
  { name: "PFM", recognises: matching(/^P[Ff][\n\r \t]/), decode: decodePfm },
  { name: "PPM", recognises: matching(/^P[36]\s+[\d#]/), decode: decodePpm },
  { name: "PGM", recognises: matching(/^P[25]\s+[\d#]/), decode: decodePpm },
  { name: "BMP", recognises: isBmp, decode: decodeBmp },
  { name: "TGA", recognises: isTga, decode: decodeTga },
];

function formatOf(bytes: Uint8Array): FileFormat | undefined {
  return FILE_FORMATS.find(({ recognises }) => recognises(bytes.subarray(0, START_BYTES)));
}

/** The name of the image format that a file begins as, if any. */
export function formatOfFile(path: string): string | undefined {
  return formatOf(readStart(path, START_BYTES))?.name;
}

/** Reads an image file, at `size` or its own. Its content decides the format, not its name. */
export async function readImage(path: string, size?: Size): Promise<Image> {
  const bytes = readBytes(path, MAX_FILE_BYTES);
  try {
    const decode = formatOf(bytes)?.decode;
    if (!decode) {
      throw new DecodeError(
        `it is not an image in ${FILE_FORMATS.map(({ name }) => name).join(", ")}`,
      );
    }
    const samples = await decode(bytes, (stored) => admit(stored, size !== undefined));
    return size ? fitSamples(samples, size) : fromSamples(samples);
  } catch (error) {
    throw new InputError(`Cannot read "${path}": ${causeOf(error)}.`, { cause: error });
  }
}

/** What to tell the user, who is never shown the runtime's own words. */
function causeOf(error: unknown): string {
  if (error instanceof DecodeError) return error.message;
  return /allocation failed|array (buffer )?length/i.test(messageOf(error))
    ? "there is not enough memory to decode it. Save it smaller"
    : "the file is damaged, or of a kind that is not supported. Export it again";
}

function admit(stored: Size, resized: boolean): void {
  const { width, height } = stored;
  const hasPixels = width > 0 && height > 0;
  if (!hasPixels) throw new DecodeError("it has no pixels");
  if (width * height > MAX_FILE_PIXELS) {
    throw new DecodeError(
      `it is ${sizeName(stored)}, and the limit is ${MAX_FILE_PIXELS / 1e6} megapixels`,
    );
  }
  if (resized || (width * height <= MAX_PIXELS && Math.max(width, height) <= MAX_SIDE)) return;
  throw new DecodeError(
    `it is ${sizeName(stored)}, and the limit at an image's own size is ${MAX_PIXELS / 1e6} ` +
      `megapixels and ${MAX_SIDE} a side. Add --size`,
  );
}
