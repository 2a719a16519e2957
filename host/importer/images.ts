/**
 * Reads the image files that a pipeline's passes sample.
 *
 * @module
 */
import { type Image, sizeName } from "../../image/image.ts";
import { fromSamples } from "../../image/samples.ts";
import type { PipelineFile } from "../../plugins/pipeline/file.ts";
import { imageSpecsOf, type StoredImage } from "../../plugins/pipeline/given_sources.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { readBytes } from "../files.ts";
import { decodeBmp } from "../images/codecs/bmp.ts";
import type { Decoder } from "../images/codecs/decoder.ts";
import { decodeRaster } from "../images/codecs/raster.ts";
import { decodeTga } from "../images/codecs/tga.ts";
import { formatOfFile, MAX_FILE_BYTES, readImage } from "../images/read.ts";
import { pathBeside } from "./source/shader_text.ts";

/** The longest side of an image that a pass reads. A page carries each one whole. */
const MAX_TEXTURE_SIDE = 4096;

/** The formats whose colour `readImage` multiplies by alpha. */
const STRAIGHT_ALPHA: Record<string, Decoder> = {
  PNG: decodeRaster,
  WebP: decodeRaster,
  TIFF: decodeRaster,
  BMP: decodeBmp,
  TGA: decodeTga,
};

/** Where the images of the pipeline file at `path` are. */
export function imagePathsOf(file: Pick<PipelineFile, "images">, path: string): string[] {
  return imageSpecsOf(file).map(([, spec]) => pathBeside(path, spec.file));
}

/** The images of the pipeline file at `path`, by name. */
export async function readImages(
  file: PipelineFile,
  path: string,
): Promise<Record<string, StoredImage>> {
  const images: [string, StoredImage][] = [];
  for (const [name, spec] of imageSpecsOf(file)) {
    const image = await readAsStored(pathBeside(path, spec.file)).catch((error) => {
      throw new InputError(`${path}, image "${name}": ${messageOf(error)}`, { cause: error });
    });
    const isEightBit = image.data.every((value) =>
      value >= 0 && value <= 1 && value === Math.fround(Math.round(255 * value) / 255)
    );
    images.push([name, { image, format: isEightBit ? "rgba8unorm" : "rgba16float" }]);
  }
  return Object.fromEntries(images);
}

/** An image whose channels are independent, as those of a noise texture are. */
async function readAsStored(path: string): Promise<Image> {
  const image = await readImage(path);
  if (Math.max(image.width, image.height) > MAX_TEXTURE_SIDE) {
    throw new InputError(
      `it is ${sizeName(image)}, and the limit is ${MAX_TEXTURE_SIDE} a side. Save it smaller.`,
    );
  }
  const decode = STRAIGHT_ALPHA[formatOfFile(path)!];
  if (!decode) return image;
  const samples = await decode(readBytes(path, MAX_FILE_BYTES), () => {});
  return fromSamples({ ...samples, premultiplied: true });
}
