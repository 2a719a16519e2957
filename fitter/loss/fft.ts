/** The discrete Fourier transform of squares of interleaved real and imaginary parts. */
export class Fft {
  readonly side: number;
  readonly #reversed: Uint32Array;
  readonly #scratch: Float64Array;

  /** Its side is the least power of two that holds `length`. */
  constructor(length: number) {
    const side = 2 ** Math.ceil(Math.log2(length));
    const reversed = new Uint32Array(side);
    for (let n = 1; n < side; n++) reversed[n] = (reversed[n >> 1]! | (n & 1) * side) >> 1;
    this.side = side;
    this.#reversed = reversed;
    this.#scratch = this.zeros();
  }

  zeros(): Float64Array {
    return new Float64Array(2 * this.side ** 2);
  }

  /** Turns a square of values into its spectrum, in place. */
  forward(values: Float64Array): Float64Array {
    return this.#transform(values, -1, 1);
  }

  /** Turns a spectrum back into its square of values, in place. */
  inverse(values: Float64Array): Float64Array {
    return this.#transform(values, 1, 1 / this.side);
  }

  #transform(values: Float64Array, sign: number, scale: number): Float64Array {
    this.#columns(values, sign);
    this.#transpose(values, this.#scratch, scale);
    this.#columns(this.#scratch, sign);
    this.#transpose(this.#scratch, values, scale);
    return values;
  }

  /** Radix-2 decimation in frequency, whole rows at a time. It leaves them in bit-reversed order. */
  #columns(values: Float64Array, sign: number): void {
    const { side } = this;
    for (let half = side >> 1; half > 0; half >>= 1) {
      for (let row = 0; row < side; row++) {
        if (row & half) continue;
        const angle = sign * Math.PI * (row % half) / half;
        const cos = Math.cos(angle);
        const sin = Math.sin(angle);
        const end = 2 * side * (row + 1);
        for (let a = 2 * side * row, b = a + 2 * side * half; a < end; a += 2, b += 2) {
          const real = values[a]! - values[b]!;
          const imaginary = values[a + 1]! - values[b + 1]!;
          values[a]! += values[b]!;
          values[a + 1]! += values[b + 1]!;
          values[b] = real * cos - imaginary * sin;
          values[b + 1] = real * sin + imaginary * cos;
        }
      }
    }
  }

  /** Turns bit-reversed rows into ordered columns, a band at a time to stay in the cache. */
  #transpose(from: Float64Array, to: Float64Array, scale: number): void {
    const { side } = this;
    const reversed = this.#reversed;
    const band = Math.min(8, side);
    for (let first = 0; first < side; first += band) {
      for (let x = 0; x < side; x++) {
        for (let y = first; y < first + band; y++) {
          const source = 2 * (reversed[y]! * side + x);
          const target = 2 * (x * side + y);
          to[target] = scale * from[source]!;
          to[target + 1] = scale * from[source + 1]!;
        }
      }
    }
  }
}
