/**
 * Spectra at chosen frequencies. For each fy, and each fx within it, a spectrum holds four numbers:
 * the real and imaginary parts at (fx, fy), then those at (−fx, fy). A power holds two. The half
 * where fy is negative follows by symmetry.
 *
 * @module
 */
import { type Image, mirror } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import { dot } from "../../filters/vectors.ts";

const MAX_TILES_A_SIDE = 8;

/** The spectrum of a square of values, about its centre. */
export function spectrumOf(
  values: Float64Array,
  side: number,
  frequencies: Float64Array,
): Float64Array {
  const count = frequencies.length;
  const offsets = range(side).map((n) => n - (side - 1) / 2);
  const waves = (wave: (angle: number) => number): Float64Array[] =>
    [...frequencies].map((f) => Float64Array.from(offsets, (offset) => wave(f * offset)));
  const cosines = waves(Math.cos);
  const sines = waves(Math.sin);
  const rowSums = (wave: Float64Array): Float64Array =>
    Float64Array.from(range(side), (row) => dot(wave, values, row * side));
  const spectrum = new Float64Array(4 * count * count);
  for (let x = 0; x < count; x++) {
    const real = rowSums(cosines[x]!);
    const imaginary = rowSums(sines[x]!);
    for (let y = 0; y < count; y++) {
      // The waves at (fx, fy) and (−fx, fy) are made of the same four products.
      const cosCos = dot(cosines[y]!, real);
      const sinSin = dot(sines[y]!, imaginary);
      const sinCos = dot(sines[y]!, real);
      const cosSin = dot(cosines[y]!, imaginary);
      spectrum.set(
        [cosCos - sinSin, sinCos + cosSin, cosCos + sinSin, sinCos - cosSin],
        4 * (y * count + x),
      );
    }
  }
  return spectrum;
}

/**
 * The mean power of images' R, G and B, by Welch's method on Hann-windowed tiles. By Parseval's
 * theorem, a filter's squared error weighted by it is its mean squared error on those images.
 */
export function powerOf(images: Image[], frequencies: Float64Array, side: number): Float64Array {
  const hann = range(side).map((n) => Math.sin(Math.PI * (n + 0.5) / side) ** 2);
  const window = Float64Array.from(hann.flatMap((y) => hann.map((x) => x * y)));
  const power = new Float64Array(2 * frequencies.length ** 2);
  for (const { width, height, data } of images) {
    const lefts = tileStarts(width, side);
    const tops = tileStarts(height, side);
    const corners = tops.flatMap((top) => lefts.map((left) => ({ left, top })));
    const share = 1 / (3 * images.length * corners.length * dot(window, window));
    for (const { left, top } of corners) {
      for (const channel of range(3)) {
        const tile = window.map((_, at) => {
          const x = mirror(left + at % side, width);
          const y = mirror(top + Math.floor(at / side), height);
          return data[4 * (y * width + x) + channel]!;
        });
        // A filter that keeps brightness has no error on the mean.
        const mean = dot(tile, window) / (side / 2) ** 2;
        spectrumOf(tile.map((value, at) => (value - mean) * window[at]!), side, frequencies)
          .forEach((part, at) => power[at >> 1]! += share * part * part);
      }
    }
  }
  return power;
}

/** Where tiles of `side` start along an axis: spread evenly, and overlapping by about half. */
function tileStarts(length: number, side: number): number[] {
  const count = Math.min(MAX_TILES_A_SIDE, Math.ceil(2 * length / side));
  return range(count).map((n) => Math.round((n + 0.5) * length / count - side / 2));
}
