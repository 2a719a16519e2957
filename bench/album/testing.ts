/** What the tests of pictures share. */
import sharp from "sharp";
import type { Filter } from "../../filters/filter.ts";
import { imageSource } from "../../fixtures/sources.ts";
import type { Size } from "../../image/image.ts";
import type { Suite } from "../suite.ts";

/** A suite that takes a moment. */
export function smallSuite(filters: Filter[], overrides: Partial<Suite> = {}): Suite {
  return {
    filters,
    images: [imageSource("chelsea")],
    sigmas: [4],
    sizes: [{ width: 40, height: 24 }],
    format: "rgba16float",
    truncate: 5,
    linear: false,
    budgetMs: 20_000,
    ...overrides,
  };
}

/** An inline picture's size, and its 8-bit R, G and B at any pixel. */
export async function decoded(url: string): Promise<Size & { at(x: number, y: number): number[] }> {
  const { data, info } = await sharp(Uint8Array.fromBase64(url.split(",")[1]!))
    .removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const { width, height } = info;
  const at = (x: number, y: number): number[] =>
    [0, 1, 2].map((c) => data[3 * (y * width + x) + c]!);
  return { width, height, at };
}
