import type { Image } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";

/** One channel along the middle row or column of an image. */
export function middleOf(
  { width, height, data }: Image,
  axis: "x" | "y",
  channel: number,
): number[] {
  return axis === "x"
    ? range(width).map((x) => data[4 * ((height >> 1) * width + x) + channel]!)
    : range(height).map((y) => data[4 * (y * width + (width >> 1)) + channel]!);
}
