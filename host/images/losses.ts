/**
 * What an image loses on its way through textures and into a file, in words for a warning.
 *
 * @module
 */
import { extname } from "node:path";
import { type Format, FORMAT_FACTS, type TextureFormat } from "../../image/formats.ts";
import { type Image, peakOf } from "../../image/image.ts";
import { unique } from "../../support/numbers.ts";

/** A value beyond a limit by less than this is there by rounding. */
const SLACK = 1 / 255;

/** How many pixels have a colour value for which `test` holds. */
function countPixels({ data }: Image, test: (value: number, alpha: number) => boolean): number {
  let count = 0;
  for (let i = 0; i < data.length; i += 4) {
    const alpha = data[i + 3]!;
    if (test(data[i]!, alpha) || test(data[i + 1]!, alpha) || test(data[i + 2]!, alpha)) count++;
  }
  return count;
}

function pixels(count: number): string {
  return count === 1 ? "1 pixel" : `${formatValue(count)} pixels`;
}

function formatValue(value: number): string {
  return value.toLocaleString("en-US", { maximumFractionDigits: 2 });
}

function isTranslucent(image: Image): boolean {
  return countPixels(image, (_, alpha) => alpha < 1 - SLACK) > 0;
}

/** What a texture format cannot hold of an image, such as "light above 1". */
function beyond(image: Image, format: TextureFormat): string[] {
  const { max, isFloat, alphaBits } = FORMAT_FACTS[format];
  const bright = countPixels(image, (value) => Math.abs(value) > max + SLACK && value < Infinity);
  const negative = isFloat ? 0 : countPixels(image, (value) => value < -SLACK);
  const lost: string[] = [];
  if (bright > 0) {
    const peak = formatValue(peakOf(image));
    lost.push(`light above ${formatValue(max)} (${pixels(bright)}, up to ${peak})`);
  }
  if (negative > 0) lost.push(`negative values (${pixels(negative)})`);
  if (alphaBits !== undefined && isTranslucent(image)) {
    lost.push(`the image's alpha (it has ${alphaBits} bits for that)`);
  }
  return lost;
}

/** What is lost as `input` is uploaded in `format`, and may be in a filter's `intermediates`. */
export function textureLosses(
  input: Image,
  format: Format,
  intermediates: readonly TextureFormat[] = [],
): string[] {
  const onUpload = beyond(input, format);
  if (onUpload.length > 0) {
    return [`${format} cannot hold ${onUpload.join(" or ")}. Use --format rgba32float.`];
  }
  return unique(intermediates).flatMap((intermediate) =>
    beyond(input, intermediate).map((lost) =>
      `The filter's ${intermediate} textures cannot hold ${lost}. Use --intermediate rgba32float.`
    )
  );
}

/** What is lost where a filter adds light until its output's format is full. */
export function saturationLosses(input: Image, output: Image, format: Format): string[] {
  const { max } = FORMAT_FACTS[format];
  // White is an ordinary value in the formats that end there.
  if (max === 1 || peakOf(input) >= max) return [];
  const full = countPixels(output, (value) => Math.abs(value) >= max);
  if (full === 0) return [];
  return [
    `The output reaches ${formatValue(max)}, the most that ${format} holds, in ${pixels(full)}. ` +
    "Use --format rgba32float.",
  ];
}

/** What is lost as an image is written to `path`. */
export function fileLosses(image: Image, path: string): string[] {
  const extension = extname(path).toLowerCase();
  if (extension === ".pfm" && isTranslucent(image)) {
    return ["A PFM has no alpha, so the image is written over black. Write an .exr to keep it."];
  }
  if (extension !== ".png") return [];
  const bright = countPixels(image, (value, alpha) => value > Math.min(1, alpha) + SLACK);
  const negative = countPixels(image, (value) => value < -SLACK);
  const lost: string[] = [];
  if (bright > 0) lost.push(`light above 1 (${pixels(bright)})`);
  if (negative > 0) lost.push(`negative values (${pixels(negative)})`);
  return lost.map((what) => `A PNG cannot hold ${what}. Write an .exr to keep every value.`);
}
