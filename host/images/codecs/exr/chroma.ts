/**
 * Luminance-chroma OpenEXR, which holds Y at every pixel, and RY = R ÷ Y − 1 and BY = B ÷ Y − 1 at
 * fewer.
 *
 * @module
 */
import type { Samples } from "../../../../image/samples.ts";
import { damaged } from "../decoder.ts";
import type { Channel } from "./header.ts";

/** CIE x and y of red, green, blue and white, for a file that gives none. */
const REC_709 = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329];

type FloatSamples = Samples & { data: Float32Array };

/** Fills the pixels between the samples of channel `index`, linearly. The last sample is held. */
export function interpolate(samples: FloatSamples, index: number, { stepX, stepY }: Channel): void {
  const { width, height, channels, data } = samples;
  function fillLine(start: number, stride: number, length: number, step: number): void {
    for (let offset = 0; offset < length; offset += step) {
      const from = start + offset * stride;
      const rise = offset + step < length ? data[from + step * stride]! - data[from]! : 0;
      for (let n = 1; n < step; n++) data[from + n * stride] = data[from]! + rise * n / step;
    }
  }
  if (stepX > 1) {
    for (let y = 0; y < height; y += stepY) {
      fillLine(y * width * channels + index, channels, width, stepX);
    }
  }
  if (stepY > 1) {
    for (let x = 0; x < width; x++) fillLine(x * channels + index, width * channels, height, stepY);
  }
}

/** Each primary's share of luminance: its barycentric weight in white, times its y. */
function luminanceWeights(chromaticities: readonly number[]): [number, number, number] {
  // A primary's place, measured from white. The fourth and fifth are the first and second again.
  const x = (primary: number): number => chromaticities[2 * (primary % 3)]! - chromaticities[6]!;
  const y = (primary: number): number =>
    chromaticities[2 * (primary % 3) + 1]! - chromaticities[7]!;
  const share = (n: number): number =>
    (x(n + 1) * y(n + 2) - x(n + 2) * y(n + 1)) * chromaticities[2 * n + 1]!;
  const total = share(0) + share(1) + share(2);
  return [share(0) / total, share(1) / total, share(2) / total];
}

/** Turns the first three channels from RY, Y and BY into R, G and B. */
export function chromaToRgb(
  { channels, data }: FloatSamples,
  chromaticities: readonly number[] = REC_709,
): void {
  const [red, green, blue] = luminanceWeights(chromaticities);
  if (!Number.isFinite((red + blue) / green)) throw damaged("its primaries are not three colours");
  for (let offset = 0; offset < data.length; offset += channels) {
    const ry = data[offset]!;
    const y = data[offset + 1]!;
    const by = data[offset + 2]!;
    data[offset] = y * (1 + ry);
    data[offset + 1] = y * (1 - (red * ry + blue * by) / green);
    data[offset + 2] = y * (1 + by);
  }
}
