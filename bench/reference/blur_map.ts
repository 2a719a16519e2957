/**
 * Exact spreading under a blur map, in float64: each pixel of the endless image lays down
 * its own kernel, and the sums are divided by those of an image of ones.
 *
 * @module
 */
import type { Scene } from "../../fixtures/scenes.ts";
import { drawnSigma, largestSigma } from "../../image/blur_map.ts";
import type { Border } from "../../image/border.ts";
import { crop, type Image, type Size } from "../../image/image.ts";
import type { Kernel } from "../../image/kernel.ts";
import type { Shape } from "../../image/shapes.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { range } from "../../support/numbers.ts";
import { extend, halfKernel, reflect } from "./gaussian.ts";
import { type Stretch, stretchesOf } from "./shape.ts";
import { sigmaRuns } from "./sigma_runs.ts";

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
    const spread = spreadExactly(withBorder(scene, margin, border), { shape, truncate });
    return crop(spread, scene.image, margin, margin);
  }
  const lights = lightsOf(scene.image);
  const sums = shape
    ? spreadShapes(scene, lights, shape)
    : spreadGaussians(scene, lights, truncate);
  return normalised(sums, scene.image);
}

/** Each finite pixel with a weight of 1, and zeros for the rest. */
function lightsOf({ width, height, data }: Image): Float64Array {
  const lights = new Float64Array(CHANNELS * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const rgba = data.subarray(4 * pixel, 4 * pixel + 4);
    if (rgba.every(Number.isFinite)) lights.set([...rgba, 1], CHANNELS * pixel);
  }
  return lights;
}

/** Each pixel's sums over its weight. One that no light reached is 0. */
function normalised(sums: Float64Array, { width, height }: Size): Image {
  const data = new Float64Array(4 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const weight = sums[CHANNELS * pixel + 4]!;
    for (let channel = 0; channel < 4; channel++) {
      data[4 * pixel + channel] = weight > 0 ? sums[CHANNELS * pixel + channel]! / weight : 0;
    }
  }
  return { width, height, data };
}

/** A scene with its border laid round it. A transparent pixel has the σ of the nearest real one. */
function withBorder({ image, blurMap }: Scene, margin: number, border: Border): Scene {
  const width = image.width + 2 * margin;
  const height = image.height + 2 * margin;
  const data = new Float64Array(4 * width * height);
  const map = new Float32Array(width * height);
  const sourceOf = (pixel: number, mode: Border): number => {
    const x = extend(pixel % width - margin, image.width, mode);
    const y = extend(Math.floor(pixel / width) - margin, image.height, mode);
    return x < 0 || y < 0 ? -1 : y * image.width + x;
  };
  for (let pixel = 0; pixel < map.length; pixel++) {
    const from = sourceOf(pixel, border);
    if (from >= 0) data.set(image.data.subarray(4 * from, 4 * from + 4), 4 * pixel);
    map[pixel] = blurMap[from >= 0 ? from : sourceOf(pixel, "clamp")]!;
  }
  return { image: { width, height, data }, blurMap: map };
}

/**
 * A run of pixels with one σ spreads across into a line, and the line spreads down. The Gaussian is
 * symmetric, so light that leaves the image folds back in where its mirror image's would enter.
 */
function spreadGaussians(
  { image, blurMap }: Scene,
  lights: Float64Array,
  truncate: number,
): Float64Array {
  const { width, height } = image;
  const sums = new Float64Array(lights.length);
  const line = new Float64Array(CHANNELS * width);
  for (let y = 0; y < height; y++) {
    for (const { start, end, sigma } of sigmaRuns(blurMap, width, y)) {
      const half = halfKernel(sigma, truncate);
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
        const row = CHANNELS * width * reflect(y + d, height);
        const weight = half[Math.abs(d)]!;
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
  const kernelsBySigma = new Map<number, StretchedKernel>();
  const kernelAt = (sigma: number): StretchedKernel =>
    kernelsBySigma.getOrInsertComputed(
      drawnSigma(sigma),
      (drawn) => stretched(shape.kernel(drawn)),
    );
  const kernels = Array.from(blurMap, kernelAt);
  const reach = kernelAt(largestSigma(blurMap)).radius;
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
    halveIntoPixels(table, levels, CHANNELS * padded);
    const inside = table.subarray(CHANNELS * 2 * reach, CHANNELS * (2 * reach + width));
    sums.set(inside, CHANNELS * y * width);
    table.fill(0);
  }
  return sums;
}

/** A kernel with each row as stretches. */
interface StretchedKernel {
  radius: number;
  rows: Stretch[][];
}

function stretched({ radius, weights }: Kernel): StretchedKernel {
  const side = 2 * radius + 1;
  const rows = range(side).map((y) => stretchesOf(weights.subarray(y * side, (y + 1) * side)));
  return { radius, rows };
}

/** Adds each stretch to its two halves in the level below, until level 0 holds all the light. */
function halveIntoPixels(table: Float64Array, levels: number, levelLength: number): void {
  for (let level = levels - 1; level > 0; level--) {
    const half = CHANNELS << (level - 1);
    for (let i = level * levelLength; i < (level + 1) * levelLength - half; i++) {
      table[i - levelLength]! += table[i]!;
      table[i - levelLength + half]! += table[i]!;
    }
  }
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
