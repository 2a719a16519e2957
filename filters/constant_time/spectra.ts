/**
 * A kernel's discrete Fourier transform, which `fft` takes as a table, as a program that ships would.
 *
 * @module
 */
import type { Size } from "../../image/image.ts";
import type { Kernel } from "../../image/kernel.ts";
import { range } from "../../support/numbers.ts";
import { halfGaussian } from "../taps/patterns.ts";
import { dot } from "../vectors.ts";

/** exp(−2πi n / length) for each n, as real and imaginary parts. */
export function rootsOf(length: number): Float64Array {
  const roots = new Float64Array(2 * length);
  for (let n = 0; n < length; n++) {
    const angle = -2 * Math.PI * n / length;
    roots[2 * n] = Math.cos(angle);
    roots[2 * n + 1] = Math.sin(angle);
  }
  return roots;
}

/** The transform of a Gaussian cut at `radius`. It is real, and one axis's is enough. */
export function gaussianSpectrum(sigma: number, radius: number, length: number): Float32Array {
  const half = halfGaussian(sigma, radius);
  const roots = rootsOf(length);
  return new Float32Array(length).map((_, frequency) => {
    // Each weight counts on both sides, and the centre only once.
    let gain = -half[0]!;
    for (let distance = 0; distance <= radius; distance++) {
      gain += 2 * half[distance]! * roots[2 * (frequency * distance % length)]!;
    }
    return gain;
  });
}

/** A complex wave, at each offset from −radius to radius. */
interface Wave {
  cosines: Float64Array;
  sines: Float64Array;
}

/** The waves of the first `count` frequencies of a transform of `length`. */
function wavesOf(length: number, count: number, radius: number): Wave[] {
  const roots = rootsOf(length);
  return range(count).map((frequency) => {
    const cosines = new Float64Array(2 * radius + 1);
    const sines = new Float64Array(2 * radius + 1);
    for (let n = 0; n <= 2 * radius; n++) {
      const root = frequency * (n - radius + length) % length;
      cosines[n] = roots[2 * root]!;
      sines[n] = roots[2 * root + 1]!;
    }
    return { cosines, sines };
  });
}

/** The transform of any kernel, about its centre, as rows of real and imaginary parts. */
export function kernelSpectrum({ radius, weights }: Kernel, { width, height }: Size): Float32Array {
  const side = 2 * radius + 1;
  const dotEachRow = (wave: Float64Array): Float64Array =>
    new Float64Array(side).map((_, row) => dot(wave, weights, row * side));
  const wavesAcross = wavesOf(width, (width >> 1) + 1, radius);
  const wavesDown = wavesOf(height, height, radius);
  const spectrum = new Float32Array(2 * width * height);
  wavesAcross.forEach((across, x) => {
    const rowsReal = dotEachRow(across.cosines);
    const rowsImaginary = dotEachRow(across.sines);
    wavesDown.forEach(({ cosines, sines }, y) => {
      const real = dot(cosines, rowsReal) - dot(sines, rowsImaginary);
      const imaginary = dot(cosines, rowsImaginary) + dot(sines, rowsReal);
      const bin = 2 * (y * width + x);
      spectrum[bin] = real;
      spectrum[bin + 1] = imaginary;
      // A real kernel's transform at the opposite frequency is the conjugate.
      const opposite = 2 * ((height - y) % height * width + (width - x) % width);
      spectrum[opposite] = real;
      spectrum[opposite + 1] = -imaginary;
    });
  });
  return spectrum;
}
