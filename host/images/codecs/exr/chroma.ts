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
    for (let at = 0; at < length; at += step) {
      const from = start + at * stride;
      const rise = at + step < length ? data[from + step * stride]! - data[from]! : 0;
      for (let n = 1; n < step; n++) data[from + n * stride] = data[from]! + rise * n / step;
    }
  }
  for (let y = 0; stepX > 1 && y < height; y += stepY) {
    fillLine(y * width * channels + index, channels, width, stepX);
  }
  for (let x = 0; stepY > 1 && x < width; x++) {
    fillLine(x * channels + index, width * channels, height, stepY);
  }
}

/** Each primary's share of luminance: its barycentric weight in white, times its y. */
function luminanceWeights(chromaticities: readonly number[]): [number, number, number] {
  const [x, y] = [0, 1].map((axis) => (point: number): number =>
    chromaticities[2 * (point % 3) + axis]! - chromaticities[6 + axis]!
  ) as [(point: number) => number, (point: number) => number];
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
  for (let at = 0; at < data.length; at += channels) {
    const ry = data[at]!;
    const y = data[at + 1]!;
    const by = data[at + 2]!;
    data[at] = y * (1 + ry);
    data[at + 1] = y * (1 - (red * ry + blue * by) / green);
    data[at + 2] = y * (1 + by);
  }
}
