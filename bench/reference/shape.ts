/**
 * The exact convolution with any kernel, in float64.
 *
 * A run of equal weights is split into stretches whose lengths are powers of two, and the sums over
 * all such stretches of a line are tabled. Prefix sums would need fewer terms, but they subtract,
 * so that a bright light would cost the dark pixels after it their precision.
 *
 * @module
 */
import type { Border } from "../../image/border.ts";
import type { Image } from "../../image/image.ts";
import type { Kernel } from "../../image/kernel.ts";
import { extend, isFlat } from "./gaussian.ts";

/** `weight` times the sum of 2^`level` pixels, from `start` in a line padded by the radius. */
export interface Stretch {
  level: number;
  start: number;
  weight: number;
}

/** An image with each pixel spread into `kernel`, which sums to 1. */
export function shapeReference(image: Image, kernel: Kernel, border?: Border): Image {
  const { width, height } = image;
  const { radius } = kernel;
  const side = 2 * radius + 1;
  const padded = width + 2 * radius;
  const rows = gatheredRows(kernel);
  const levels = Math.floor(Math.log2(side)) + 1;
  const table = new Float64Array(levels * padded);
  const columns = Int32Array.from({ length: padded }, (_, x) => extend(x - radius, width, border));
  const data = Float64Array.from(image.data);
  for (let channel = 0; channel < 4; channel++) {
    if (border !== "transparent" && isFlat(data, channel)) continue;
    const plane = new Float64Array(width * height);
    for (let from = -radius; from < height + radius; from++) {
      const row = extend(from, height, border);
      if (row < 0) continue;
      const line = 4 * width * row + channel;
      for (let x = 0; x < padded; x++) {
        table[x] = columns[x]! < 0 ? 0 : data[line + 4 * columns[x]!]!;
      }
      tabulate(table, padded);
      for (let y = Math.max(0, from - radius); y <= Math.min(height - 1, from + radius); y++) {
        const sums = plane.subarray(y * width, (y + 1) * width);
        addStretches(sums, table, padded, rows[y - from + radius]!);
      }
    }
    for (let pixel = 0; pixel < plane.length; pixel++) data[4 * pixel + channel] = plane[pixel]!;
  }
  return { width, height, data };
}

/** A kernel's rows as stretches. Light that lands to the right is gathered from the left, so each is read backwards. */
export function gatheredRows({ radius, weights }: Kernel): Stretch[][] {
  const side = 2 * radius + 1;
  return Array.from(
    { length: side },
    (_, row) => stretchesOf(weights.slice(row * side, (row + 1) * side).reverse()),
  );
}

/** A row of weights as stretches. */
export function stretchesOf(row: Float64Array): Stretch[] {
  const stretches: Stretch[] = [];
  for (let start = 0, end = 0; start < row.length; start = end) {
    const weight = row[start]!;
    end = start + 1;
    while (row[end] === weight) end++;
    while (weight !== 0 && start < end) {
      // The largest power of two that fits in what is left of the run.
      const level = 31 - Math.clz32(end - start);
      stretches.push({ level, start, weight });
      start += 1 << level;
    }
  }
  return stretches;
}

/** From the line in row 0, fills each row n with the sums of 2ⁿ pixels. */
export function tabulate(table: Float64Array, length: number): void {
  for (let row = length, half = 1; row < table.length; row += length, half *= 2) {
    for (let i = row; i <= row + length - 2 * half; i++) {
      table[i] = table[i - length]! + table[i - length + half]!;
    }
  }
}

/** Four stretches at a time where it can, so that each sum is loaded and stored less often. */
function addStretches(
  sums: Float64Array,
  table: Float64Array,
  length: number,
  stretches: readonly Stretch[],
): void {
  const startOf = (index: number) => stretches[index]!.level * length + stretches[index]!.start;
  const count = sums.length;
  let i = 0;
  for (; i + 4 <= stretches.length; i += 4) {
    const start0 = startOf(i);
    const start1 = startOf(i + 1);
    const start2 = startOf(i + 2);
    const start3 = startOf(i + 3);
    const weight0 = stretches[i]!.weight;
    const weight1 = stretches[i + 1]!.weight;
    const weight2 = stretches[i + 2]!.weight;
    const weight3 = stretches[i + 3]!.weight;
    for (let x = 0; x < count; x++) {
      sums[x]! += weight0 * table[start0 + x]! + weight1 * table[start1 + x]! +
        weight2 * table[start2 + x]! +
        weight3 * table[start3 + x]!;
    }
  }
  for (; i < stretches.length; i++) {
    const start = startOf(i);
    const { weight } = stretches[i]!;
    for (let x = 0; x < count; x++) sums[x]! += weight * table[start + x]!;
  }
}
