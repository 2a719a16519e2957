/**
 * The rule by which multi-resolution filters turn σ into their own parameter: take the value whose
 * impulse response, averaged over the impulse's position, is closest to the Gaussian in least
 * squares. The distance is taken between spectra, where a chain is a product of short sums, and
 * weighted by 1/f², the power spectrum of photographs. Matching variance instead costs most pyramids
 * about 3 dB, and an unweighted distance about 2 dB.
 *
 * @module
 */
import { minimise, range } from "../../support/numbers.ts";
import { scaleAt, sourceIndex, type Stage } from "./stage.ts";

const FREQUENCIES = 20;
const MAX_PHASES = 16;

/** The value in [low, high] whose stages best stand for σ. */
export function matchSigma(
  sigma: number,
  [low, high]: [number, number],
  stagesFor: (value: number) => Stage[],
): number {
  return minimise((value) => distanceFromGaussian(sigma, stagesFor(value)), low, high);
}

/**
 * The squared distance from the Gaussian's spectrum of stages whose taps are symmetric, weighted by
 * 1/f² and integrated over the plane. `lensSigma`, in pixels, softens the finest detail as a camera does.
 */
export function distanceFromGaussian(
  sigma: number,
  stages: readonly Stage[],
  lensSigma = 0,
): number {
  const band = Math.min(Math.PI, 10 / sigma);
  const frequencies = range(FREQUENCIES).map((index) => band * (index + 0.5) / FREQUENCIES);
  const wanted = frequencies.map((frequency) => gaussianGain(sigma, frequency));
  const gains = meanSpectrum(stages, frequencies);
  let distance = 0;
  for (let y = 0; y < FREQUENCIES; y++) {
    for (let x = 0; x < FREQUENCIES; x++) {
      const square = frequencies[x]! ** 2 + frequencies[y]! ** 2;
      const power = Math.exp(-square * lensSigma ** 2) / square;
      distance += power * (gains[y * FREQUENCIES + x]! - wanted[x]! * wanted[y]!) ** 2;
    }
  }
  const quadrants = 4;
  return quadrants * (band / FREQUENCIES) ** 2 * distance;
}

/** The gain of a Gaussian sampled on the pixel grid, at a frequency in radians a pixel. */
export function gaussianGain(sigma: number, frequency: number): number {
  const continuous = (angle: number): number => Math.exp(-0.5 * (sigma * angle) ** 2);
  const aliased = (angle: number): number =>
    continuous(angle - 2 * Math.PI) + continuous(angle) + continuous(angle + 2 * Math.PI);
  return aliased(frequency) / aliased(0);
}

/** A chain's position-averaged gain at each pair of frequencies, in rows. */
function meanSpectrum(stages: readonly Stage[], frequencies: number[]): Float64Array {
  const count = frequencies.length;
  const spectra: Float64Array[] = [];
  stages.forEach(({ taps }, index) => {
    const spectrum = new Float64Array(count * count);
    const targetScale = scaleAt(stages, index);
    for (const tap of taps) {
      const source = sourceIndex(stages, index, tap);
      const sourceScale = scaleAt(stages, source);
      const across = tapGains(tap.dx, sourceScale, targetScale, frequencies);
      const down = tapGains(tap.dy, sourceScale, targetScale, frequencies);
      const sourceSpectrum = spectra[source];
      for (let y = 0; y < count; y++) {
        const real = down.real[y]!;
        const imaginary = down.imaginary[y]!;
        for (let x = 0; x < count; x++) {
          const bin = y * count + x;
          const gain = across.real[x]! * real - across.imaginary[x]! * imaginary;
          spectrum[bin]! += tap.weight * gain * (sourceSpectrum ? sourceSpectrum[bin]! : 1);
        }
      }
    }
    spectra.push(spectrum);
  });
  return spectra.at(-1)!;
}

/** The gain of one bilinear tap along one axis, averaged over where the target texel can lie. */
export function tapGains(
  offset: number,
  sourceScale: number,
  targetScale: number,
  frequencies: number[],
): { real: Float64Array; imaginary: Float64Array } {
  const phases = Math.min(MAX_PHASES, Math.ceil(sourceScale / targetScale));
  const step = phases > 1 ? 1 / phases : targetScale / sourceScale;
  const real = new Float64Array(frequencies.length);
  const imaginary = new Float64Array(frequencies.length);
  for (let phase = 0; phase < phases; phase++) {
    const middle = (phase + 0.5) * step - 0.5;
    for (const texel of [Math.floor(middle + offset), Math.floor(middle + offset) + 1]) {
      const share = (1 - Math.abs(middle + offset - texel)) / phases;
      frequencies.forEach((frequency, index) => {
        const angle = frequency * sourceScale * (texel - middle);
        real[index]! += share * Math.cos(angle);
        imaginary[index]! += share * Math.sin(angle);
      });
    }
  }
  return { real, imaginary };
}

/** The standard deviation of a chain's position-averaged response, along x. */
export function sigmaOfStages(stages: readonly Stage[]): number {
  const moments: { mean: number; meanSquare: number }[] = [];
  stages.forEach(({ taps }, index) => {
    const total = { mean: 0, meanSquare: 0 };
    for (const tap of taps) {
      const source = sourceIndex(stages, index, tap);
      const sourceScale = scaleAt(stages, source);
      const { mean, meanSquare } = moments[source] ?? { mean: 0, meanSquare: 0 };
      const step = scaleAt(stages, index) / sourceScale;
      const variance = sourceScale ** 2 * bilinearVariance(tap.dx, step);
      const shift = sourceScale * tap.dx;
      total.mean += tap.weight * (mean + shift);
      total.meanSquare += tap.weight * (meanSquare + 2 * mean * shift + shift ** 2 + variance);
    }
    moments.push(total);
  });
  const { mean, meanSquare } = moments.at(-1)!;
  return Math.sqrt(meanSquare - mean ** 2);
}

/** The mean variance that a bilinear tap adds, in source texels², when targets are `step` texels apart. */
function bilinearVariance(offset: number, step: number): number {
  // At a whole step a tap always has the same place between two texels, and else every place.
  if (Number.isInteger(step)) {
    const fraction = Math.abs(((step - 1) / 2 + offset) % 1);
    return fraction * (1 - fraction);
  }
  return Number.isInteger(1 / step) ? 1 / 6 + step ** 2 / 12 : 1 / 6;
}
