/**
 * What the tests of `score` share.
 *
 * @module
 */
import { createImage, type Image, type Size } from "../../image/image.ts";
import { seededRandom } from "../../support/random.ts";

/** An 8-bit image like a screenshot: a flat page with perhaps a header, cards and lines of text. */
export function pageLike(seed: number, size: Size): Image {
  const random = seededRandom(seed);
  const between = (low: number, high: number): number => Math.floor(low + random() * (high - low));
  const colour = (
    low: number,
    high: number,
  ): number[] => [between(low, high) / 255, between(low, high) / 255, between(low, high) / 255, 1];
  const { width, height } = size;
  const page = createImage(size);
  function fill(left: number, top: number, across: number, down: number, rgba: number[]): void {
    for (let y = top; y < Math.min(height, top + down); y++) {
      for (let x = left; x < Math.min(width, left + across); x++) {
        page.data.set(rgba, 4 * (y * width + x));
      }
    }
  }
  fill(0, 0, width, height, colour(225, 256));
  if (random() < 0.7) fill(0, 0, width, between(8, 36), colour(20, 200));
  const margin = between(4, 30);
  for (let card = 0; card < 3; card++) {
    const left = between(margin, width / 2);
    const top = between(margin, height / 2);
    fill(left, top, between(20, width / 2 - margin), between(15, height / 3), colour(90, 256));
  }
  const ink = colour(0, 70);
  const lineHeight = between(10, 22);
  for (let y = 40; y < height - margin - 6; y += lineHeight) {
    const end = between(width / 2, width - margin - 12);
    for (let x = margin; x < end; x += between(6, 20)) fill(x, y, between(2, 12), 6, ink);
  }
  return page;
}
