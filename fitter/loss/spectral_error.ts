import type { Candidate, Taps } from "../search/candidate.ts";
import type { SpectralObjective } from "./objective.ts";

/** What a tap's gain along one axis holds at each frequency: a complex value, and its slope. */
const GAIN_PARTS = 4;

/** For each whole offset from −reach, the cosine and sine of it times each frequency. */
export function wavesOf({ frequencies, reach }: SpectralObjective): Float64Array {
  const count = frequencies.length;
  return Float64Array.from({ length: 2 * count * (2 * reach + 1) }, (_, at) => {
    const angle = frequencies[(at >> 1) % count]! * (Math.floor(at / 2 / count) - reach);
    return at % 2 ? Math.sin(angle) : Math.cos(angle);
  });
}

/**
 * The weighted squared error of a filter over frequencies, and its gradient. A tap's spectrum is the
 * product of two one-dimensional ones, a pass's is a sum of those, and a filter's is their product.
 */
export class SpectralError {
  readonly #count: number;
  readonly #waves: Float64Array;
  readonly #scratch: Float64Array[] = [];

  constructor(readonly objective: SpectralObjective) {
    this.#count = objective.frequencies.length;
    this.#waves = wavesOf(objective);
  }

  /** A candidate's error. Fills `gradient`, shaped as the candidate is, if it is given. */
  squares(candidate: Candidate, gradient?: Candidate): number {
    const { target, weights } = this.objective;
    const passes = candidate.map((taps, pass) => {
      const gains = this.#gains(taps, 3 * pass);
      return { gains, spectrum: this.#spectrum(taps, gains, 3 * pass + 1) };
    });
    const products = [passes[0]!.spectrum];
    for (let pass = 1; pass < passes.length; pass++) {
      const product = this.#buffer(3 * pass + 2, target.length);
      products.push(multiply(products[pass - 1]!, passes[pass]!.spectrum, product));
    }
    const whole = products.at(-1)!;
    const slopes = this.#buffer(2, target.length);
    let sum = 0;
    for (let at = 0; at < target.length; at += 2) {
      const real = whole[at]! - target[at]!;
      const imaginary = whole[at + 1]! - target[at + 1]!;
      const weight = weights[at >> 1]!;
      sum += weight * (real * real + imaginary * imaginary);
      slopes[at] = 2 * weight * real;
      slopes[at + 1] = -2 * weight * imaginary;
    }
    if (!gradient) return sum;
    for (let pass = passes.length - 1; pass >= 0; pass--) {
      const { gains, spectrum } = passes[pass]!;
      const passSlopes = pass > 0 ? multiply(slopes, products[pass - 1]!, products[pass]!) : slopes;
      this.#pullBack(passSlopes, candidate[pass]!, gains, gradient[pass]!);
      if (pass > 0) multiply(slopes, spectrum, slopes);
    }
    return sum;
  }

  /** Scratch memory that is kept between calls. Pass n has the slots 3n to 3n + 2. */
  #buffer(slot: number, length: number): Float64Array {
    const existing = this.#scratch[slot];
    if (existing && existing.length >= length) return existing;
    const buffer = new Float64Array(length);
    this.#scratch[slot] = buffer;
    return buffer;
  }

  /** For each tap, its gains across and then its gains down. */
  #gains(taps: Taps, slot: number): Float64Array {
    const count = this.#count;
    const waves = this.#waves;
    const gains = this.#buffer(slot, taps.length / 3 * 2 * count * GAIN_PARTS);
    for (let at = 0, to = 0; at < taps.length; at++) {
      if (at % 3 === 2) continue;
      const whole = Math.floor(taps[at]!);
      const fraction = taps[at]! - whole;
      const first = (2 * count * (whole + this.objective.reach)) | 0;
      for (let wave = first; wave < first + 2 * count; wave += 2, to += GAIN_PARTS) {
        for (let part = 0; part < 2; part++) {
          const slope = waves[wave + part + 2 * count]! - waves[wave + part]!;
          gains[to + part] = waves[wave + part]! + fraction * slope;
          gains[to + part + 2] = slope;
        }
      }
    }
    return gains;
  }

  /** A pass's spectrum: the sum of each tap's weight times its gains across and down. */
  #spectrum(taps: Taps, gains: Float64Array, slot: number): Float64Array {
    const count = this.#count;
    const axis = count * GAIN_PARTS;
    const spectrum = this.#buffer(slot, 4 * count * count);
    for (let y = 0, to = 0; y < axis; y += GAIN_PARTS) {
      for (let x = 0; x < axis; x += GAIN_PARTS, to += 4) {
        // The gain at −fx is the conjugate of that at fx, so four sums serve both.
        let a = 0;
        let b = 0;
        let c = 0;
        let d = 0;
        for (let tap = 2, from = 0; tap < taps.length; tap += 3, from += 2 * axis) {
          const real = taps[tap]! * gains[from + x]!;
          const imaginary = taps[tap]! * gains[from + x + 1]!;
          const downReal = gains[from + axis + y]!;
          const downImaginary = gains[from + axis + y + 1]!;
          a += real * downReal;
          b += imaginary * downImaginary;
          c += real * downImaginary;
          d += imaginary * downReal;
        }
        spectrum[to] = a - b;
        spectrum[to + 1] = c + d;
        spectrum[to + 2] = a + b;
        spectrum[to + 3] = c - d;
      }
    }
    return spectrum;
  }

  /** From slopes with respect to a pass's spectrum, which it overwrites, to its taps' gradient. */
  #pullBack(slopes: Float64Array, taps: Taps, gains: Float64Array, gradient: Taps): void {
    const count = this.#count;
    const axis = count * GAIN_PARTS;
    // From slopes with respect to the spectrum to those with respect to its four sums.
    for (let at = 0; at < 4 * count * count; at += 4) {
      const p = slopes[at]!;
      const q = slopes[at + 1]!;
      const r = slopes[at + 2]!;
      const s = slopes[at + 3]!;
      slopes[at] = p + r;
      slopes[at + 1] = r - p;
      slopes[at + 2] = -q - s;
      slopes[at + 3] = s - q;
    }
    for (let tap = 0, from = 0; tap < taps.length; tap += 3, from += 2 * axis) {
      let byX = 0;
      let byY = 0;
      let byWeight = 0;
      for (let y = from + axis, at = 0; y < from + 2 * axis; y += GAIN_PARTS) {
        let real = 0;
        let imaginary = 0;
        let realByX = 0;
        let imaginaryByX = 0;
        for (let x = from; x < from + axis; x += GAIN_PARTS, at += 4) {
          const a = slopes[at]!;
          const b = slopes[at + 1]!;
          const c = slopes[at + 2]!;
          const d = slopes[at + 3]!;
          real += a * gains[x]! + d * gains[x + 1]!;
          imaginary += c * gains[x]! + b * gains[x + 1]!;
          realByX += a * gains[x + 2]! + d * gains[x + 3]!;
          imaginaryByX += c * gains[x + 2]! + b * gains[x + 3]!;
        }
        byWeight += real * gains[y]! + imaginary * gains[y + 1]!;
        byX += realByX * gains[y]! + imaginaryByX * gains[y + 1]!;
        byY += real * gains[y + 2]! + imaginary * gains[y + 3]!;
      }
      const weight = taps[tap + 2]!;
      gradient[tap] = weight * byX;
      gradient[tap + 1] = weight * byY;
      gradient[tap + 2] = byWeight;
    }
  }
}

/** The products of complex numbers, which may be written over either factor. */
function multiply(a: Float64Array, b: Float64Array, product: Float64Array): Float64Array {
  for (let at = 0; at < a.length; at += 2) {
    const real = a[at]! * b[at]! - a[at + 1]! * b[at + 1]!;
    product[at + 1] = a[at]! * b[at + 1]! + a[at + 1]! * b[at]!;
    product[at] = real;
  }
  return product;
}
