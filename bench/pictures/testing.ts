/** What the tests of pictures share. */
import sharp from "sharp";
import type { Size } from "../../image/image.ts";

/** An inline picture's size, and its 8-bit R, G and B at any pixel. */
export async function decoded(url: string): Promise<Size & { at(x: number, y: number): number[] }> {
  const { data, info } = await sharp(Uint8Array.fromBase64(url.split(",")[1]!))
    .removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const { width, height } = info;
  const at = (x: number, y: number): number[] =>
    [0, 1, 2].map((c) => data[3 * (y * width + x) + c]!);
  return { width, height, at };
}
