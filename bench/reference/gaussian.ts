/**
 * The exact Gaussian, in float64. It shares no code with any filter, so that one mistake cannot
 * appear on both sides of a comparison.
 *
 * @module
 */
import type { Border } from "../../image/border.ts";
import type { Image } from "../../image/image.ts";
import type { Sigmas } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { BlockConvolution } from "./block_convolution.ts";

/** The weights at distances 0, 1, 2… of a normalised Gaussian, with SciPy's choice of radius. */
export function halfKernel(sigma: number, truncate: number): Float64Array {
  const half = new Float64Array(Math.floor(truncate * sigma + 0.5) + 1);
  half[0] = 1;
  let sum = 1;
  for (let d = 1; d < half.length; d++) {
    const weight = Math.exp(-0.5 * (d / sigma) ** 2);
    half[d] = weight;
    sum += 2 * weight;
  }
  return half.map((weight) => weight / sum);
}

/** Where `index` lands in [0, length) when the image is mirrored about its outer edges. */
export function reflect(index: number, length: number): number {
  while (index < 0 || index >= length) index = index < 0 ? -1 - index : 2 * length - 1 - index;
  return index;
}

/** Where `index` lands in [0, length) under a border, or −1 where there is nothing. */
export function extend(index: number, length: number, border: Border = "mirror"): number {
  if (border === "mirror") return reflect(index, length);
  if (border === "clamp") return Math.min(length - 1, Math.max(0, index));
  const turns = Math.floor(index / length);
  return turns !== 0 && border === "transparent" ? -1 : index - turns * length;
}

/** An image blurred by the 2D Gaussian, cut to a rectangle of ±`truncate` σ. */
export function gaussianReference(
  image: Image,
  blur: number | (Sigmas & { border?: Border }),
  truncate: number = DEFAULTS.truncate,
): Image {
  const { width, height } = image;
  const { sigma, sigmaY = sigma, border = "mirror" } = typeof blur === "number"
    ? { sigma: blur }
    : blur;
  const data = Float64Array.from(image.data);
  const rows = new LineBlur(halfKernel(sigma, truncate), width, border);
  const columns = new LineBlur(halfKernel(sigmaY, truncate), height, border);
  for (let channel = 0; channel < 4; channel++) {
    if (border !== "transparent" && isFlat(data, channel)) continue;
    for (let y = 0; y < height; y++) rows.apply(data, 4 * y * width + channel, 4);
    for (let x = 0; x < width; x++) columns.apply(data, 4 * x + channel, 4 * width);
  }
  return { width, height, data };
}

/** Whether a channel has one value throughout, which any blur leaves as it is. */
export function isFlat(data: Float64Array, channel: number): boolean {
  for (let i = channel; i < data.length; i += 4) if (data[i] !== data[channel]) return false;
  return true;
}

/** From this radius a transform is quicker than the sum itself. */
const MIN_FFT_RADIUS = 28;

/** Spare values at the end of a line, since `convolve` reads and writes in whole sixes. */
const SLACK = 8;

/** Convolves lines of one length in place. */
class LineBlur {
  readonly #kernel: Float64Array;
  readonly #sources: Int32Array;
  readonly #line: Float64Array;
  readonly #sums: Float64Array;
  readonly #blocks?: BlockConvolution;

  constructor(half: Float64Array, readonly length: number, border: Border) {
    // Further out than the line is long, it repeats or stays the same, so the kernel is folded in.
    const radius = Math.min(half.length - 1, length);
    const repeats = border === "mirror" || border === "repeat";
    this.#kernel = new Float64Array(2 * radius + 1);
    for (let d = 1 - half.length; d < half.length; d++) {
      const folded = repeats
        ? d - 2 * length * Math.round(d / (2 * length))
        : Math.max(-radius, Math.min(radius, d));
      this.#kernel[folded + radius]! += half[Math.abs(d)]!;
    }
    const padded = length + 2 * radius + SLACK;
    this.#sources = Int32Array.from(
      { length: padded },
      (_, i) => extend(i - radius, length, border),
    );
    this.#line = new Float64Array(padded);
    this.#sums = new Float64Array(length + SLACK);
    if (radius >= MIN_FFT_RADIUS) this.#blocks = new BlockConvolution(this.#kernel, length);
  }

  apply(data: Float64Array, start: number, stride: number): void {
    const line = this.#line;
    const sources = this.#sources;
    const sums = this.#sums;
    let total = 0;
    for (let i = 0; i < line.length; i++) {
      const value = sources[i]! < 0 ? 0 : data[start + stride * sources[i]!]!;
      line[i] = value;
      total += value;
    }
    // A transform would carry a NaN beyond the kernel's reach.
    if (this.#blocks && Number.isFinite(total)) this.#blocks.apply(line, sums);
    else convolve(line, this.#kernel, sums, this.length);
    for (let i = 0; i < this.length; i++) data[start + stride * i] = sums[i]!;
  }
}

/** Six outputs at a time over a sliding window, so that each value is loaded once for six uses. */
function convolve(
  line: Float64Array,
  kernel: Float64Array,
  sums: Float64Array,
  count: number,
): void {
  for (let i = 0; i < count; i += 6) {
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    let sum4 = 0;
    let sum5 = 0;
    let value0 = line[i]!;
    let value1 = line[i + 1]!;
    let value2 = line[i + 2]!;
    let value3 = line[i + 3]!;
    let value4 = line[i + 4]!;
    for (let k = 0; k < kernel.length; k++) {
      const weight = kernel[k]!;
      const value5 = line[i + k + 5]!;
      sum0 += weight * value0;
      sum1 += weight * value1;
      sum2 += weight * value2;
      sum3 += weight * value3;
      sum4 += weight * value4;
      sum5 += weight * value5;
      value0 = value1;
      value1 = value2;
      value2 = value3;
      value3 = value4;
      value4 = value5;
    }
    sums[i] = sum0;
    sums[i + 1] = sum1;
    sums[i + 2] = sum2;
    sums[i + 3] = sum3;
    sums[i + 4] = sum4;
    sums[i + 5] = sum5;
  }
}
