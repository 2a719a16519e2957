import type { Size } from "../image/image.ts";
import { clamp, range } from "../support/numbers.ts";

/** lavapipe ends an invocation's loops after 65,535 iterations in all, with no error. */
const MAX_SAMPLES_PER_INVOCATION = 2 ** 15;
/** About a tenth of a second on a slow GPU, well clear of its watchdog. */
const MAX_SAMPLES_PER_PASS = 2 ** 30;
const MAX_PIXELS_PER_PASS = 2 ** 21;
/** Tiles are whole workgroups high, so that none spills into the next. */
const TILE_ALIGNMENT = 8;

/** One pass of a brute-force filter: some rows of its window, for a tile of the image's rows. */
export interface WindowPiece {
  label: string;
  firstRow: number;
  rows: number;
  /** The window's rows, from `top` up to `bottom`, counted from its centre. */
  top: number;
  bottom: number;
}

/** Splits a pass over an area, with `samples` for each pixel, into tiles of rows that end quickly. */
export function splitRows(
  { width, height }: Size,
  samples: number,
  maxPixels = Infinity,
): { firstRow: number; rows: number }[] {
  const pixels = Math.min(maxPixels, MAX_SAMPLES_PER_PASS / samples);
  const tile = TILE_ALIGNMENT * Math.max(1, Math.floor(pixels / width / TILE_ALIGNMENT));
  return range(Math.ceil(height / tile))
    .map((index) => ({ firstRow: index * tile, rows: Math.min(tile, height - index * tile) }));
}

/** Splits a square window around every pixel into passes that any adapter finishes. */
export function splitWindow(size: Size, radius: number): WindowPiece[] {
  const side = 2 * radius + 1;
  const band = clamp(Math.floor(MAX_SAMPLES_PER_INVOCATION / side), 1, side);
  return splitRows(size, band * side, MAX_PIXELS_PER_PASS).flatMap((tile) =>
    range(Math.ceil(side / band)).map((index) => {
      const top = index * band - radius;
      const label = `rows from ${tile.firstRow}, window from ${top}`;
      return { ...tile, label, top, bottom: Math.min(top + band, radius + 1) };
    })
  );
}
