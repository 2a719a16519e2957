import { InputError } from "../support/errors.ts";
import type { Image } from "./image.ts";

/** The brightness of a drawing, with its moments. Pixel (x, y) spans x to x + 1 and y to y + 1. */
export interface Mask {
  width: number;
  height: number;
  levels: Float64Array;
  centreX: number;
  centreY: number;
  /** Its per-axis standard deviation in pixels, taking each as a flat square. */
  sigma: number;
  /** How far along an axis its light reaches from the centre, in pixels. */
  reach: number;
}

/** Reads the mean of premultiplied R, G and B as a mask. `name` is for errors. */
export function maskOf(name: string, { width, height, data }: Image): Mask {
  const levels = new Float64Array(width * height);
  let total = 0;
  let sumX = 0;
  let sumY = 0;
  for (let at = 0; at < levels.length; at++) {
    const red = data[4 * at]!;
    const green = data[4 * at + 1]!;
    const blue = data[4 * at + 2]!;
    const level = (red + green + blue) / 3;
    levels[at] = level;
    if (!Number.isFinite(level) || Math.min(red, green, blue) < 0) {
      throw new InputError(
        `The mask "${name}" has a negative, NaN or infinite value at ` +
          `${at % width}, ${Math.floor(at / width)}. A mask holds brightness, from 0 up.`,
      );
    }
    total += level;
    sumX += level * (at % width);
    sumY += level * Math.floor(at / width);
  }
  if (total === 0) {
    throw new InputError(
      `The mask "${name}" is empty: every pixel is black or transparent. Draw the shape in white.`,
    );
  }
  const meanX = sumX / total;
  const meanY = sumY / total;
  let squares = 0;
  let reach = 0;
  levels.forEach((level, at) => {
    if (level === 0) return;
    const x = at % width - meanX;
    const y = Math.floor(at / width) - meanY;
    squares += level * (x * x + y * y);
    reach = Math.max(reach, Math.abs(x) + 0.5, Math.abs(y) + 0.5);
  });
  const sigma = Math.sqrt(squares / total / 2 + 1 / 12);
  return { width, height, levels, centreX: meanX + 0.5, centreY: meanY + 0.5, sigma, reach };
}

/** The mean of the mask, enlarged by `scale`, over each pixel within `radius` of its centre. */
export function resampleMask(mask: Mask, scale: number, radius: number): Float64Array {
  const across = resampleRows(mask.levels, mask.width, pixelEdges(mask.centreX, scale, radius));
  return resampleRows(across, mask.height, pixelEdges(mask.centreY, scale, radius));
}

/** Edges that miss the mask's own by rounding alone are put on them, so that no sliver leaks. */
function pixelEdges(centre: number, scale: number, radius: number): number[] {
  return Array.from({ length: 2 * radius + 2 }, (_, index) => {
    const edge = centre + (index - radius - 0.5) / scale;
    return Math.abs(edge - Math.round(edge)) < 1e-9 ? Math.round(edge) : edge;
  });
}

/** The mean of each row between each pair of edges, transposed. */
function resampleRows(levels: Float64Array, width: number, edges: number[]): Float64Array {
  const height = levels.length / width;
  const means = new Float64Array((edges.length - 1) * height);
  for (let cell = 0; cell + 1 < edges.length; cell++) {
    const from = edges[cell]!;
    const to = edges[cell + 1]!;
    for (let y = 0; y < height; y++) {
      let sum = 0;
      let flat = from >= 0 && to <= width;
      const first = Math.max(0, Math.floor(from));
      for (let x = first; x < Math.min(width, to); x++) {
        sum += levels[y * width + x]! * (Math.min(to, x + 1) - Math.max(from, x));
        flat &&= levels[y * width + x] === levels[y * width + first];
      }
      // A flat stretch keeps its level to the last bit.
      means[cell * height + y] = flat ? levels[y * width + first]! : sum / (to - from);
    }
  }
  return means;
}
