import FFT from "fft.js";
import { range } from "../../support/numbers.ts";

/**
 * Convolves lines with a symmetric kernel by FFT, a block at a time (overlap-save). Its error is about
 * 10⁻¹⁶ of a block's brightest value. Two blocks go through each transform, as its real and imaginary parts.
 */
export class BlockConvolution {
  readonly #fft: FFT;
  /** The outputs that a block gives. */
  readonly #step: number;
  readonly #gains: Float64Array;
  readonly #values: Float64Array;
  readonly #spectrum: Float64Array;

  /** Each line will give `count` outputs. */
  constructor(kernel: Float64Array, readonly count: number) {
    const overlap = kernel.length - 1;
    const size = cheapestSize(overlap, count);
    this.#fft = new FFT(size);
    this.#step = size - overlap;
    this.#values = new Float64Array(2 * size);
    this.#spectrum = new Float64Array(2 * size);
    // Centred on 0, a symmetric kernel has a real spectrum.
    for (const [n, weight] of kernel.entries()) {
      const wrapped = (n - overlap / 2 + size) % size;
      this.#values[2 * wrapped] = weight / size;
    }
    this.#fft.transform(this.#spectrum, this.#values);
    this.#gains = new Float64Array(size).map((_, n) => this.#spectrum[2 * n]!);
  }

  /** `line` begins a kernel's radius before the first output. */
  apply(line: Float64Array, sums: Float64Array): void {
    const values = this.#values;
    const spectrum = this.#spectrum;
    const gains = this.#gains;
    const step = this.#step;
    const size = gains.length;
    const last = line.length - 1;
    for (let first = 0; first < this.count; first += 2 * step) {
      for (let n = 0; n < size; n++) {
        values[2 * n] = line[Math.min(first + n, last)]!;
        values[2 * n + 1] = line[Math.min(first + step + n, last)]!;
      }
      this.#fft.transform(spectrum, values);
      // Between two conjugations, the transform is its own inverse.
      for (let n = 0; n < size; n++) {
        spectrum[2 * n]! *= gains[n]!;
        spectrum[2 * n + 1]! *= -gains[n]!;
      }
      this.#fft.transform(values, spectrum);
      const radius = (size - step) / 2;
      for (let n = 0; n < step && first + n < this.count; n++) {
        const real = 2 * (radius + n);
        sums[first + n] = values[real]!;
        if (first + step + n < this.count) sums[first + step + n] = -values[real + 1]!;
      }
    }
  }
}

/** Of the four smallest transforms that hold the kernel, the one that gives `count` outputs soonest. */
function cheapestSize(overlap: number, count: number): number {
  const costOf = (size: number): number => {
    const transforms = Math.ceil(count / (size - overlap) / 2);
    return transforms * size * Math.log2(size);
  };
  const leastPower = Math.ceil(Math.log2(overlap + 1));
  const sizes = range(4).map((doublings) => 2 ** (leastPower + doublings));
  return sizes.reduce((best, size) => costOf(size) < costOf(best) ? size : best);
}
