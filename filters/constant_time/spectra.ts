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
  return new Float64Array(2 * length).map((_, at) =>
    (at % 2 ? Math.sin : Math.cos)(-2 * Math.PI * (at >> 1) / length)
  );
}

/** The transform of a Gaussian cut at `radius`. It is real, and one axis's is enough. */
export function gaussianSpectrum(sigma: number, radius: number, length: number): Float32Array {
  const half = halfGaussian(sigma, radius);
  const roots = rootsOf(length);
  return new Float32Array(length).map((_, frequency) =>
    half.reduce(
      (sum, weight, distance) => sum + 2 * weight * roots[2 * (frequency * distance % length)]!,
      -half[0]!,
    )
  );
}

/** The transform of any kernel, about its centre, as rows of real and imaginary parts. */
export function kernelSpectrum({ radius, weights }: Kernel, { width, height }: Size): Float32Array {
  const side = 2 * radius + 1;
  const wavesOf = (length: number, count: number): Float64Array[][] => {
    const roots = rootsOf(length);
    return range(count).map((frequency) =>
      [0, 1].map((part) =>
        new Float64Array(side).map((_, n) =>
          roots[2 * (frequency * (n - radius + length) % length) + part]!
        )
      )
    );
  };
  const spectrum = new Float32Array(2 * width * height);
  const down = wavesOf(height, height);
  wavesOf(width, (width >> 1) + 1).forEach((waves, x) => {
    const [real, imaginary] = waves.map((wave) =>
      new Float64Array(side).map((_, row) => dot(wave, weights, row * side))
    ) as [Float64Array, Float64Array];
    down.forEach(([cosines, sines], y) => {
      // A real kernel's transform at the opposite frequency is the conjugate.
      const at = 2 * (y * width + x);
      const opposite = 2 * ((height - y) % height * width + (width - x) % width);
      spectrum[at] = spectrum[opposite] = dot(cosines!, real) - dot(sines!, imaginary);
      spectrum[opposite + 1] = -(spectrum[at + 1] = dot(cosines!, imaginary) + dot(sines!, real));
    });
  });
  return spectrum;
}
