/**
 * Exact gathering under a blur map, in float64: each pixel is that pixel of the uniform reference
 * at its own σ.
 *
 * @module
 */
import type { Scene } from "../../fixtures/scenes.ts";
import { drawnSigma, largestSigma } from "../../image/blur_map.ts";
import type { Border } from "../../image/border.ts";
import type { Image } from "../../image/image.ts";
import type { Shape } from "../../image/shapes.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { range } from "../../support/numbers.ts";
import type { Spread } from "./blur_map.ts";
import { extend, halfKernel } from "./gaussian.ts";
import { gatheredRows, type Stretch, tabulate } from "./shape.ts";
import { sigmaRuns } from "./sigma_runs.ts";

/** The scene with each pixel gathered by its own σ. A pixel of σ 0 is left as it is. */
export function gatherExactly(
  scene: Scene,
  { shape, truncate = DEFAULTS.truncate, border = "mirror" }: Spread = {},
): Image {
  if (shape) return gatherShapes(scene, shape, border);
  // The work goes by runs of one σ along a row, so a ramp from left to right is turned on its side.
  const turned = transposed(scene);
  if (countRuns(scene) <= countRuns(turned)) return gatherGaussians(scene, truncate, border);
  return transposed({ ...turned, image: gatherGaussians(turned, truncate, border) }).image;
}

function transposed({ image: { width, height, data }, blurMap }: Scene): Scene {
  const sourceOf = (pixel: number): number => (pixel % height) * width + Math.floor(pixel / height);
  const turned = new Float64Array(data.length).map((_, i) => data[4 * sourceOf(i >> 2) + i % 4]!);
  return {
    image: { width: height, height: width, data: turned },
    blurMap: blurMap.map((_, pixel) => blurMap[sourceOf(pixel)]!),
  };
}

function countRuns({ image: { width }, blurMap }: Scene): number {
  return blurMap.filter((sigma, pixel) => pixel % width === 0 || sigma !== blurMap[pixel - 1])
    .length;
}

/** For each run of pixels with one σ, the columns in its reach are summed down, and then across. */
function gatherGaussians({ image, blurMap }: Scene, truncate: number, border: Border): Image {
  const { width, height } = image;
  const source = Float64Array.from(image.data);
  const data = new Float64Array(source.length);
  const line = new Float64Array(4 * width);
  for (let y = 0; y < height; y++) {
    for (const { start, end, sigma } of sigmaRuns(blurMap, width, y)) {
      const half = halfKernel(sigma, truncate);
      const radius = half.length - 1;
      const wraps = border === "repeat" && (start < radius || end + radius > width);
      const first = wraps ? 0 : 4 * Math.max(0, start - radius);
      const last = wraps ? line.length : 4 * Math.min(width, end + radius);
      line.fill(0, first, last);
      for (let d = -radius; d <= radius; d++) {
        const row = 4 * width * extend(y + d, height, border);
        if (row < 0) continue;
        const weight = half[Math.abs(d)]!;
        for (let i = first; i < last; i++) line[i]! += weight * source[row + i]!;
      }
      for (let x = start; x < end; x++) {
        const to = 4 * (y * width + x);
        for (let d = -radius; d <= radius; d++) {
          const from = 4 * extend(x + d, width, border);
          if (from < 0) continue;
          const weight = half[Math.abs(d)]!;
          for (let c = 0; c < 4; c++) data[to + c]! += weight * line[from + c]!;
        }
      }
    }
  }
  return { width, height, data };
}

/** Each row of the endless image is tabled once, and read by every pixel whose shape reaches it. */
function gatherShapes({ image, blurMap }: Scene, shape: Shape, border: Border): Image {
  const { width, height } = image;
  const kernelsBySigma = new Map<number, Stretch[][]>();
  const kernelAt = (sigma: number): Stretch[][] =>
    kernelsBySigma.getOrInsertComputed(
      drawnSigma(sigma),
      (drawn) => gatheredRows(shape.kernel(drawn)),
    );
  const kernels = Array.from(blurMap, kernelAt);
  const reach = kernelAt(largestSigma(blurMap)).length >> 1;
  const padded = width + 2 * reach;
  const levels = Math.floor(Math.log2(2 * reach + 1)) + 1;
  const tables = range(4).map(() => new Float64Array(levels * padded));
  const data = new Float64Array(4 * width * height);
  for (let from = -reach; from < height + reach; from++) {
    const row = extend(from, height, border);
    if (row < 0) continue;
    for (const [channel, table] of tables.entries()) {
      for (let x = 0; x < padded; x++) {
        const column = extend(x - reach, width, border);
        table[x] = column < 0 ? 0 : image.data[4 * (row * width + column) + channel]!;
      }
      tabulate(table, padded);
    }
    for (let y = Math.max(0, from - reach); y <= Math.min(height - 1, from + reach); y++) {
      for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
        const rows = kernels[pixel]!;
        const radius = rows.length >> 1;
        if (Math.abs(y - from) > radius) continue;
        for (const { level, start, weight } of rows[y - from + radius]!) {
          const at = level * padded + reach + x - radius + start;
          for (let c = 0; c < 4; c++) data[4 * pixel + c]! += weight * tables[c]![at]!;
        }
      }
    }
  }
  return { width, height, data };
}
