import type { Size } from "../image/image.ts";
import { clamp } from "../support/numbers.ts";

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

/** Splits a square window around every pixel into passes that any adapter finishes. */
export function splitWindow({ width, height }: Size, radius: number): WindowPiece[] {
  const side = 2 * radius + 1;
  const band = clamp(Math.floor(MAX_SAMPLES_PER_INVOCATION / side), 1, side);
  const pixels = Math.min(MAX_PIXELS_PER_PASS, MAX_SAMPLES_PER_PASS / (band * side));
  const tile = TILE_ALIGNMENT * Math.max(1, Math.floor(pixels / width / TILE_ALIGNMENT));
  const pieces: WindowPiece[] = [];
  for (let firstRow = 0; firstRow < height; firstRow += tile) {
    for (let top = -radius; top <= radius; top += band) {
      const [rows, bottom] = [Math.min(tile, height - firstRow), Math.min(top + band, radius + 1)];
      pieces.push({
        label: `rows from ${firstRow}, window from ${top}`,
        firstRow,
        rows,
        top,
        bottom,
      });
    }
  }
  return pieces;
}
