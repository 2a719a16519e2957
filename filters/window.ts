import { type ComputePass, dispatchCovering } from "../gpu/plan.ts";
import type { Size } from "../image/image.ts";
import { clamp, range } from "../support/numbers.ts";

/** lavapipe ends an invocation's loops after 65,535 iterations in all, with no error. */
const MAX_SAMPLES_PER_INVOCATION = 2 ** 15;
/** About a tenth of a second on a slow GPU, well clear of its watchdog. */
const MAX_SAMPLES_PER_PASS = 2 ** 30;
const MAX_PIXELS_PER_PASS = 2 ** 21;
/** Tiles are whole workgroups high, so that none spills into the next. */
const TILE_ALIGNMENT = 8;

/** Splits a pass over an area, with `samples` for each pixel, into tiles of rows that end quickly. */
export function splitRows(
  { width, height }: Size,
  samples: number,
  maxPixels = Infinity,
): { firstRow: number; rows: number }[] {
  const pixels = Math.min(maxPixels, MAX_SAMPLES_PER_PASS / samples);
  const rowsPerTile = TILE_ALIGNMENT * Math.max(1, Math.floor(pixels / width / TILE_ALIGNMENT));
  return range(Math.ceil(height / rowsPerTile)).map((tile) => {
    const firstRow = tile * rowsPerTile;
    return { firstRow, rows: Math.min(rowsPerTile, height - firstRow) };
  });
}

/** A brute-force shader that loops over a window around each pixel. */
interface WindowShader extends Pick<ComputePass, "code" | "bindings" | "constants"> {
  /** An estimate of its reads for each place in a window. */
  reads: number;
  /** An estimate of its writes for each pixel. */
  writes: number;
  /** How many pixels of a row one invocation has. The default is 1. */
  pixelsEach?: number;
}

/**
 * Runs a brute-force shader over a window around every pixel, in passes that any adapter
 * finishes. Each takes the window's rows from `top` up to `bottom`, counted from its centre, for a
 * tile of the image's rows.
 */
export function windowPasses(
  size: Size,
  [radius, radiusY = radius]: [across: number, down?: number],
  shader: WindowShader,
): { passes: ComputePass[]; tilePixels: number } {
  const { width } = size;
  const side = 2 * radius + 1;
  const sideY = 2 * radiusY + 1;
  const rowsPerBand = clamp(Math.floor(MAX_SAMPLES_PER_INVOCATION / side), 1, sideY);
  const tiles = splitRows(size, rowsPerBand * side, MAX_PIXELS_PER_PASS);
  const passes = tiles.flatMap(({ firstRow, rows }) =>
    range(Math.ceil(sideY / rowsPerBand)).map((index): ComputePass => {
      const top = index * rowsPerBand - radiusY;
      const bottom = Math.min(top + rowsPerBand, radiusY + 1);
      const window = { uniform: { i32: { radius, radiusY, firstRow, top, bottom } } };
      return {
        kind: "compute",
        label: `rows from ${firstRow}, window from ${top}`,
        code: shader.code,
        constants: shader.constants,
        bindings: { ...shader.bindings, window },
        ...dispatchCovering({ width: width / (shader.pixelsEach ?? 1), height: rows }),
        samples: shader.reads * width * rows * side * (bottom - top),
        writes: shader.writes * width * rows,
      };
    })
  );
  return { passes, tilePixels: width * tiles[0]!.rows };
}
