/**
 * The blur between a before and an after image. A kernel is real, so two channels can share one
 * complex plane: R + iG, and then B.
 *
 * @module
 */
import { countNonFinite, type Image, type Size, sizeName } from "../image/image.ts";
import type { Kernel } from "../image/kernel.ts";
import { InputError } from "../support/errors.ts";
import { range } from "../support/numbers.ts";
import { dot } from "../filters/vectors.ts";
import { conjugateGradients, type Operator } from "./conjugate_gradients.ts";
import { Fft } from "./loss/fft.ts";

/** The side of the central crop: for a kernel unless its radius needs more, and for σ. */
const CROP = { kernel: 512, sigma: 1024 };
/** A share of the contrast of `before`. It settles frequencies that the image lacks. */
const RIDGE = 1e-9;

interface Region extends Size {
  left: number;
  top: number;
}

/**
 * The least-squares kernel that turns `before` into `after`, over R, G and B. Only pixels at least
 * `radius` from the border count, so no border rule is assumed. Large images give their middle.
 * The weights are not normalised, and noise in `after` can make some negative.
 */
export function kernelBetween(before: Image, after: Image, radius: number): Kernel {
  // With fewer than about two pixels for each weight, the kernel would fit the noise.
  const least = 5 * radius + 2;
  const crop = cropOf(before, after, Math.max(CROP.kernel, 2 ** Math.ceil(Math.log2(least))));
  const { width, height } = crop;
  if (Math.min(width, height) < least) {
    throw new InputError(
      `Cannot find a blur of radius ${radius} in ${sizeName(before)} images: ` +
        `it needs ${least}x${least} or more. Use a larger pair.`,
    );
  }
  const fft = new Fft(Math.max(width, height));
  const sources = planesOf(before, crop, fft).map((plane) => fft.forward(plane));
  const keepInterior = (plane: Float64Array): Float64Array => {
    for (let y = 0; y < fft.side; y++) {
      const row = plane.subarray(2 * y * fft.side, 2 * (y + 1) * fft.side);
      if (y < radius || y >= height - radius) row.fill(0);
      else row.fill(0, 0, 2 * radius).fill(0, 2 * (width - radius));
    }
    return plane;
  };
  const planes = sources.map(() => fft.zeros());
  const blur = (weights: Float64Array): Float64Array[] => {
    const spectrum = fft.forward(wrap(weights, radius, fft));
    return planes.map((plane, n) => {
      addProduct(plane.fill(0), sources[n]!, spectrum, 1);
      return keepInterior(fft.inverse(plane));
    });
  };
  /** The transpose of `blur`. It overwrites its argument. */
  const correlate = (planes: Float64Array[]): Float64Array => {
    const sum = fft.zeros();
    planes.forEach((plane, n) => addProduct(sum, sources[n]!, fft.forward(plane), -1));
    return unwrap(fft.inverse(sum), radius, fft);
  };

  const targets = planesOf(after, crop, fft).map(keepInterior);
  const firstError = energyOf(targets);
  const ridge = RIDGE * energyOf(taperedPlanesOf(before, crop, fft));
  const weights = conjugateGradients(correlate(targets), firstError, {
    multiply: (weights) => correlate(blur(weights)).map((sum, n) => sum + ridge * weights[n]!),
    precondition: whitener(before, crop, radius),
  });
  return { radius, weights };
}

/** A rough σ in pixels: that of the Gaussian which, at any gain, best explains `after`. */
export function estimateSigma(before: Image, after: Image): number {
  const crop = cropOf(before, after, CROP.sigma);
  const fft = new Fft(Math.max(crop.width, crop.height));
  const { side } = fft;
  const spectraOf = (image: Image): Float64Array[] =>
    taperedPlanesOf(image, crop, fft).map((plane) => fft.forward(plane));
  const sources = spectraOf(before);
  const targets = spectraOf(after);
  // Sums over rings of frequency, each a quarter of a step wide.
  const power = new Float64Array(4 * side);
  const cross = new Float64Array(4 * side);
  const fold = (n: number): number => Math.min(n, side - n);
  sources.forEach((source, n) => {
    for (let at = 0; at < source.length; at++) {
      const x = fold((at >> 1) % side);
      const y = fold(Math.floor(at / 2 / side));
      const ring = Math.round(4 * Math.sqrt(x * x + y * y));
      power[ring]! += source[at]! ** 2;
      cross[ring]! += source[at]! * targets[n]![at]!;
    }
  });
  let best = { sigma: 0.25, match: -Infinity };
  for (let sigma = best.sigma; sigma <= side / 4; sigma *= 1.02) {
    const gains = power.map((_, ring) => Math.exp(-2 * (Math.PI * sigma * ring / 4 / side) ** 2));
    const match = dot(gains, cross) / Math.sqrt(dot(gains.map((gain) => gain * gain), power));
    if (match > best.match) best = { sigma, match };
  }
  return best.sigma;
}

/** The middle of a pair, if a blur can be found in it. */
function cropOf(before: Image, after: Image, maxSide: number): Region {
  const refuse = (why: string): never => {
    throw new InputError(`Cannot find the blur between the images: ${why}`);
  };
  if (sizeName(before) !== sizeName(after)) {
    refuse(`before is ${sizeName(before)} and after is ${sizeName(after)}. Give them one size.`);
  }
  const width = Math.min(before.width, maxSide);
  const height = Math.min(before.height, maxSide);
  const left = (before.width - width) >> 1;
  const top = (before.height - height) >> 1;
  for (const [name, image] of Object.entries({ before, after })) {
    if (countNonFinite(image) > 0) refuse(`${name} has NaN or infinite pixels. Replace them.`);
    const rowAt = (y: number): number => 4 * ((top + y) * image.width + left);
    const first = image.data.subarray(rowAt(0), rowAt(0) + 3);
    const flat = range(height).every((y) =>
      image.data.subarray(rowAt(y), rowAt(y) + 4 * width)
        .every((value, at) => at % 4 === 3 || value === first[at % 4])
    );
    if (flat) refuse(`the middle ${width}x${height} of ${name} is flat. Use a pair with detail.`);
  }
  return { left, top, width, height };
}

/** A region's colours in the corner of two complex planes, each mapped by `adjust`. */
function planesOf(
  image: Image,
  { left, top, width, height }: Region,
  fft: Fft,
  adjust: (value: number, x: number, y: number, channel: number) => number = (value) => value,
): Float64Array[] {
  const planes = [fft.zeros(), fft.zeros()];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let c = 0; c < 3; c++) {
        const value = image.data[4 * ((top + y) * image.width + left + x) + c]!;
        planes[c >> 1]![2 * (y * fft.side + x) + c % 2] = adjust(value, x, y, c);
      }
    }
  }
  return planes;
}

/** A region's planes, less their mean and under a sine window that keeps its edges out. */
function taperedPlanesOf(image: Image, region: Region, fft: Fft): Float64Array[] {
  const { left, top, width, height } = region;
  const means = [0, 0, 0];
  for (let y = top; y < top + height; y++) {
    for (let x = left; x < left + width; x++) {
      for (let c = 0; c < 3; c++) means[c]! += image.data[4 * (y * image.width + x) + c]!;
    }
  }
  const windowOf = (length: number): number[] =>
    range(length).map((n) => Math.sin(Math.PI * (n + 0.5) / length));
  const across = windowOf(width);
  const down = windowOf(height);
  const taper = (value: number, x: number, y: number, channel: number): number =>
    (value - means[channel]! / (width * height)) * across[x]! * down[y]!;
  return planesOf(image, region, fft, taper);
}

/** Divides by the power of tiles as large as the kernel: nearly the normal matrix's inverse. */
function whitener(image: Image, crop: Region, radius: number): Operator {
  const side = 2 * radius + 1;
  const fft = new Fft(side);
  const tileStarts = (length: number): number[] => {
    const count = Math.min(32, Math.ceil(2 * length / side));
    return range(count).map((n) => Math.round(n * (length - side) / (count - 1)));
  };
  const power = new Float64Array(fft.side ** 2);
  for (const y of tileStarts(crop.height)) {
    for (const x of tileStarts(crop.width)) {
      const tile = { left: crop.left + x, top: crop.top + y, width: side, height: side };
      for (const plane of taperedPlanesOf(image, tile, fft)) {
        fft.forward(plane).forEach((part, at) => power[at >> 1]! += part * part);
      }
    }
  }
  // R + iG is not real, so its power is evened out between f and −f.
  const opposite = (n: number): number => (fft.side - n) % fft.side;
  const floor = RIDGE * power.reduce((a, b) => a + b) / power.length || 1;
  const even = power.map((value, at) => {
    const x = opposite(at % fft.side);
    const y = opposite(Math.floor(at / fft.side));
    return floor + value + power[y * fft.side + x]!;
  });
  return (weights) => {
    const spectrum = fft.forward(wrap(weights, radius, fft));
    return unwrap(fft.inverse(spectrum.map((part, at) => part / even[at >> 1]!)), radius, fft);
  };
}

/** Where a kernel's weight lies in a plane that has the kernel's middle at its origin. */
function placeOf(at: number, radius: number, { side }: Fft): number {
  const x = at % (2 * radius + 1) - radius;
  const y = Math.floor(at / (2 * radius + 1)) - radius;
  return 2 * ((y + side) % side * side + (x + side) % side);
}

/** A kernel's weights as a complex plane, with its middle at the origin. */
function wrap(weights: Float64Array, radius: number, fft: Fft): Float64Array {
  const plane = fft.zeros();
  weights.forEach((weight, at) => plane[placeOf(at, radius, fft)] = weight);
  return plane;
}

/** The weights of the kernel that lies around a complex plane's origin. */
function unwrap(plane: Float64Array, radius: number, fft: Fft): Float64Array {
  return new Float64Array((2 * radius + 1) ** 2).map((_, at) => plane[placeOf(at, radius, fft)]!);
}

/** Adds a × b to `sum`, with `a` conjugated if `sign` is −1. */
function addProduct(sum: Float64Array, a: Float64Array, b: Float64Array, sign: 1 | -1): void {
  for (let n = 0; n < sum.length; n += 2) {
    sum[n]! += a[n]! * b[n]! - sign * a[n + 1]! * b[n + 1]!;
    sum[n + 1]! += a[n]! * b[n + 1]! + sign * a[n + 1]! * b[n]!;
  }
}

function energyOf(planes: Float64Array[]): number {
  return planes.reduce((sum, plane) => sum + dot(plane, plane), 0);
}
