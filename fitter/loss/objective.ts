/**
 * The losses, as plain data that workers and shaders can both take. Each is the root of a weighted
 * squared error of the impulse response, over pixels or over frequencies, plus an energy barrier
 * (Schuster et al. 2020, §3.3).
 *
 * @module
 */
import type { Image } from "../../image/image.ts";
import type { Kernel } from "../../image/kernel.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { range } from "../../support/numbers.ts";
import { type Candidate, gainOf } from "../search/candidate.ts";
import { powerOf, spectrumOf } from "./fourier.ts";

/** What `--loss` takes. */
export const LOSSES = ["photo", "blur", "rmse", "shape", "overfit", "ssim"] as const;
/** One of {@linkcode LOSSES}. */
export type LossName = (typeof LOSSES)[number];

/** The barrier's slope, M in equation 8. */
const BARRIER = 100;
/** The change of brightness that each loss leaves free. Rounding needs a little. */
const FREE_DRIFT = {
  photo: 1e-9,
  blur: 0.01,
  rmse: Infinity,
  shape: 1e-9,
  overfit: 1e-9,
  ssim: 1e-9,
};
/** Frequencies are evenly spaced for this many steps, and ever further apart for as many again. */
const EVEN_STEPS = 24;
const WIDENING_STEPS = 16;

interface Common {
  /** The target's σ, which sets the size of a step. */
  sigma: number;
  /** No filter may read further. Everything within it is scored, so no energy can hide (§4.2). */
  reach: number;
  /** τ in equation 8. */
  drift: number;
}

/** An error over the square of pixels within `reach`. A tap at +d lands at +d. */
export interface SpatialObjective extends Common {
  kind: "spatial";
  target: Float64Array;
  weights: Float64Array;
}

/** An error over (±fx, fy) for each pair of `frequencies`, laid out as in `fourier.ts`. */
export interface SpectralObjective extends Common {
  kind: "spectral";
  frequencies: Float64Array;
  target: Float64Array;
  weights: Float64Array;
}

/** A loss with its target. */
export type Objective = SpatialObjective | SpectralObjective;

/** Which loss, and its settings. */
export interface LossOptions {
  loss: LossName;
  /** The most passes that a candidate has. Each reaches a pixel further than its offsets. */
  passes: number;
  /** For `shape`: how much more an error counts where the target is dark. */
  omega?: number;
  /** The change of brightness to leave free, as a share. */
  drift?: number;
  /** The images that the `overfit` loss is fitted to. */
  images?: Image[];
  /** The images that the `ssim` loss is fitted to. */
  weighted?: WeightedImages[];
}

/** An image as SSIM's two terms weigh it, and the σ of the window that tells them apart. */
export interface WeightedImages {
  means: Image;
  details: Image;
  window: number;
}

/** The losses that are taken over frequencies, and so have no limit on their target's size. */
export function isSpectral(loss: LossName): boolean {
  return loss === "photo" || usesImages(loss);
}

/** Whether a loss is fitted to images. */
export function usesImages(loss: LossName): boolean {
  return loss === "overfit" || loss === "ssim";
}

/** The loss of a candidate whose weighted squared error is known. */
export function lossOf({ drift }: Objective, candidate: Candidate, squares: number): number {
  const excess = Math.max(0, Math.abs(gainOf(candidate) - 1) - drift);
  const loss = Math.sqrt(Math.max(0, squares)) + BARRIER * excess;
  return Number.isNaN(loss) ? Infinity : loss;
}

/** What it means to be close to `kernel`, whose σ is `sigma`. */
export function objectiveFor(kernel: Kernel, sigma: number, options: LossOptions): Objective {
  const { loss, passes, omega = DEFAULTS.fit.omega, images = [] } = options;
  const reach = Math.ceil(1.5 * kernel.radius) + 2 * passes;
  const common = { sigma, reach, drift: Math.max(1e-9, options.drift ?? FREE_DRIFT[loss]) };
  // A tap gathers: one at +d moves light to −d.
  const gathered = { ...kernel, weights: kernel.weights.toReversed() };
  if (!isSpectral(loss)) {
    return { ...common, ...overPixels(gathered, reach, loss === "shape" ? omega : 0) };
  }
  const period = 2 * Math.ceil(Math.max(4 * sigma, kernel.radius)) + 2 * passes + 8;
  const { frequencies, widths } = sampleFrequencies(period);
  let power: Float64Array;
  if (loss === "overfit") power = powerOf(images, frequencies, period);
  else if (loss === "ssim") power = ssimPower(options.weighted!, frequencies, period);
  else power = photographPower(frequencies, sigma);
  const weights = power.map((value, index) => {
    const { x, y } = cellOf(index, frequencies.length);
    return value * widths[x]! * widths[y]! / (2 * Math.PI ** 2);
  });
  const target = spectrumOf(gathered.weights, 2 * kernel.radius + 1, frequencies);
  return { ...common, kind: "spectral", frequencies, target, weights };
}

/** Which frequencies, of `count` on each axis, an entry of a power spectrum is for. */
function cellOf(index: number, count: number): { x: number; y: number } {
  // Entries come in pairs, for +fx and −fx.
  const cell = index >> 1;
  return { x: cell % count, y: Math.floor(cell / count) };
}

/** The distance of an entry of a power spectrum from frequency 0. */
function radialFrequency(index: number, frequencies: Float64Array): number {
  const { x, y } = cellOf(index, frequencies.length);
  return Math.hypot(frequencies[x]!, frequencies[y]!);
}

/** The target and weights of a loss over pixels: equations 6, 9 and 10. */
function overPixels({ radius, weights: values }: Kernel, reach: number, omega: number) {
  const side = 2 * reach + 1;
  const inner = 2 * radius + 1;
  const margin = reach - radius;
  const target = new Float64Array(side * side);
  for (let y = 0; y < inner; y++) {
    target.set(values.subarray(y * inner, (y + 1) * inner), (y + margin) * side + margin);
  }
  const peak = values.reduce((a, b) => Math.max(a, b));
  const lit = values.filter((value) => value !== 0).length;
  const weights = target.map((value) => (1 + omega * (1 - value / peak)) ** 2 / lit);
  return { kind: "spatial" as const, target, weights };
}

/** The middles and widths of cells that cover 0 to π. Few are spent where images have little power. */
function sampleFrequencies(period: number): { frequencies: Float64Array; widths: number[] } {
  const steps = period / 2;
  const edges = steps <= EVEN_STEPS + WIDENING_STEPS ? range(steps + 1) : [
    ...range(EVEN_STEPS),
    ...range(WIDENING_STEPS + 1).map((n) =>
      EVEN_STEPS * (steps / EVEN_STEPS) ** (n / WIDENING_STEPS)
    ),
  ];
  const widths = edges.slice(1).map((edge, n) => (edge - edges[n]!) * Math.PI / steps);
  const middles = widths.map((width, n) => edges[n]! * Math.PI / steps + width / 2);
  return { frequencies: Float64Array.from(middles), widths };
}

/** A model of photographs' power, 1/f³, which is flat for detail much wider than the blur. */
function photographPower(frequencies: Float64Array, sigma: number): Float64Array {
  const count = frequencies.length;
  return Float64Array.from({ length: 2 * count * count }, (_, at) => {
    const f = radialFrequency(at, frequencies);
    return Math.max(f * sigma, 0.8) ** -3 * sigma ** 2;
  });
}

/** What an error at each frequency takes from SSIM: the window passes some to its mean, and the rest is detail. */
function ssimPower(
  weighted: WeightedImages[],
  frequencies: Float64Array,
  period: number,
): Float64Array {
  const details = powerOf(weighted.map(({ details }) => details), frequencies, period);
  return powerOf(weighted.map(({ means }) => means), frequencies, period).map((mean, at) => {
    const f = radialFrequency(at, frequencies);
    const passed = Math.exp(-((weighted[0]!.window * f) ** 2));
    return passed * mean + (1 - passed) * details[at]!;
  });
}
