/**
 * Exact spreading under a blur map, in float64: each pixel of the endless image lays down
 * its own kernel, and the sums are divided by those of an image of ones.
 *
 * @module
 */
import type { Scene } from "../../fixtures/scenes.ts";
import { drawnSigma, largestSigma } from "../../image/blur_map.ts";
import type { Border } from "../../image/border.ts";
import { crop, type Image } from "../../image/image.ts";
import type { Shape } from "../../image/shapes.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { range } from "../../support/numbers.ts";
import { extend, halfKernel, reflect } from "./gaussian.ts";
import { type Stretch, stretchesOf } from "./shape.ts";

/** R, G, B, A and the weight. */
const CHANNELS = 5;

/** What each pixel spreads into: a shape, or else the Gaussian cut at `truncate` σ. */
export interface Spread {
  shape?: Shape;
  truncate?: number;
  border?: Border;
}

/** The scene with each pixel spread by its own σ. A pixel that is not finite gives no light. */
export function spreadExactly(
  scene: Scene,
  { shape, truncate = DEFAULTS.truncate, border = "mirror" }: Spread = {},
): Image {
  if (border !== "mirror") {
    const margin = Math.ceil((shape?.extent ?? truncate) * largestSigma(scene.blurMap)) + 2;
    return crop(
      spreadExactly(padded(scene, margin, border), { shape, truncate }),
      scene.image,
      margin,
      margin,
    );
  }
  const { width, height, data: pixels } = scene.image;
  const lights = new Float64Array(CHANNELS * width * height);
  for (let at = 0; at < width * height; at++) {
    const pixel = pixels.subarray(4 * at, 4 * at + 4);
    if (pixel.every(Number.isFinite)) lights.set([...pixel, 1], CHANNELS * at);
  }
  const sums = shape ? spreadShapes(scene, lights, shape) : spreadBells(scene, lights, truncate);
  const data = new Float64Array(pixels.length).map((_, i) => {
    const at = CHANNELS * (i >> 2);
    return sums[at + 4]! > 0 ? sums[at + (i & 3)]! / sums[at + 4]! : 0;
  });
  return { width, height, data };
}

/** A scene with its border laid round it. A transparent pixel has the σ of the nearest real one. */
function padded({ image, blurMap }: Scene, margin: number, border: Border): Scene {
  const width = image.width + 2 * margin;
  const height = image.height + 2 * margin;
  const data = new Float64Array(4 * width * height);
  const map = new Float32Array(width * height);
  const sourceOf = (at: number, mode: Border): number => {
    const x = extend(at % width - margin, image.width, mode);
    const y = extend(Math.floor(at / width) - margin, image.height, mode);
    return x < 0 || y < 0 ? -1 : y * image.width + x;
  };
  for (let at = 0; at < map.length; at++) {
    const from = sourceOf(at, border);
    if (from >= 0) data.set(image.data.subarray(4 * from, 4 * from + 4), 4 * at);
    map[at] = blurMap[from >= 0 ? from : sourceOf(at, "clamp")]!;
  }
  return { image: { width, height, data }, blurMap: map };
}

/**
 * A run of pixels with one σ spreads across into a line, and the line spreads down. The Gaussian is
 * symmetric, so light that leaves the image folds back in where its mirror twin's would enter.
 */
function spreadBells({ image, blurMap }: Scene, lights: Float64Array, cut: number): Float64Array {
  const { width, height } = image;
  const sums = new Float64Array(lights.length);
  const line = new Float64Array(CHANNELS * width);
  for (let y = 0; y < height; y++) {
    for (let start = 0, end = 0; start < width; start = end) {
      const sigma = blurMap[y * width + start]!;
      do end++; while (end < width && blurMap[y * width + end] === sigma);
      const half = halfKernel(sigma, cut);
      const radius = half.length - 1;
      for (let x = start; x < end; x++) {
        for (let d = -radius; d <= radius; d++) {
          const to = CHANNELS * reflect(x + d, width);
          const from = CHANNELS * (y * width + x);
          addLight(line, to, lights, from, half[Math.abs(d)]!);
        }
      }
      const first = CHANNELS * Math.max(0, start - radius);
      const last = CHANNELS * Math.min(width, end + radius);
      for (let d = -radius; d <= radius; d++) {
        const row = CHANNELS * width * reflect(y + d, height), weight = half[Math.abs(d)]!;
        for (let i = first; i < last; i++) sums[row + i]! += weight * line[i]!;
      }
      line.fill(0, first, last);
    }
  }
  return sums;
}

/**
 * Row by row of the output, each run of equal weights is laid down as stretches of 2ⁿ pixels, which
 * are then halved until they are pixels. Nothing is subtracted, so a bright light leaves no trace.
 */
function spreadShapes({ image, blurMap }: Scene, lights: Float64Array, shape: Shape): Float64Array {
  const { width, height } = image;
  const drawn = new Map<number, { radius: number; rows: Stretch[][] }>();
  const kernels = Array.from(
    blurMap,
    (sigma) =>
      drawn.getOrInsertComputed(drawnSigma(sigma), (rounded) => {
        const { radius, weights } = shape.kernel(rounded);
        const side = 2 * radius + 1;
        const rows = range(side).map((y) =>
          stretchesOf(weights.subarray(y * side, (y + 1) * side))
        );
        return { radius, rows };
      }),
  );
  const reach = drawn.get(drawnSigma(largestSigma(blurMap)))!.radius;
  const padded = width + 4 * reach;
  const levels = Math.floor(Math.log2(2 * reach + 1)) + 1;
  const table = new Float64Array(CHANNELS * padded * levels);
  const sums = new Float64Array(lights.length);
  for (let y = 0; y < height; y++) {
    for (let dy = -reach; dy <= reach; dy++) {
      const row = width * reflect(y - dy, height);
      for (let x = -reach; x < width + reach; x++) {
        const from = row + reflect(x, width);
        const { radius, rows } = kernels[from]!;
        if (Math.abs(dy) > radius) continue;
        for (const { level, start, weight } of rows[dy + radius]!) {
          const to = level * padded + 2 * reach + x - radius + start;
          addLight(table, CHANNELS * to, lights, CHANNELS * from, weight);
        }
      }
    }
    for (let level = levels - 1; level > 0; level--) {
      const length = CHANNELS * padded;
      const half = CHANNELS << (level - 1);
      for (let at = level * length; at < (level + 1) * length - half; at++) {
        table[at - length]! += table[at]!;
        table[at - length + half]! += table[at]!;
      }
    }
    const inside = table.subarray(CHANNELS * 2 * reach, CHANNELS * (2 * reach + width));
    sums.set(inside, CHANNELS * y * width);
    table.fill(0);
  }
  return sums;
}

function addLight(
  into: Float64Array,
  to: number,
  lights: Float64Array,
  from: number,
  weight: number,
): void {
  for (let c = 0; c < CHANNELS; c++) into[to + c]! += weight * lights[from + c]!;
}
