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
    const costOf = (size: number): number =>
      Math.ceil(count / (size - overlap) / 2) * size * Math.log2(size);
    const size = range(4).map((n) => 2 ** (Math.ceil(Math.log2(overlap + 1)) + n)).reduce((a, b) =>
      costOf(b) < costOf(a) ? b : a
    );
    [this.#fft, this.#step] = [new FFT(size), size - overlap];
    [this.#values, this.#spectrum] = [new Float64Array(2 * size), new Float64Array(2 * size)];
    kernel.forEach((weight, n) =>
      this.#values[2 * ((n - overlap / 2 + size) % size)] = weight / size
    );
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
        spectrum[2 * n]! *= gains[n]!, spectrum[2 * n + 1]! *= -gains[n]!;
      }
      this.#fft.transform(values, spectrum);
      for (let n = 0, at = size - step; n < step && first + n < this.count; n++, at += 2) {
        sums[first + n] = values[at]!;
        if (first + step + n < this.count) sums[first + step + n] = -values[at + 1]!;
      }
    }
  }
}
