/**
 * The blur's width in each direction is that of the Gaussian which dims a wave as much. Second
 * moments would not do, since a square's are the same in every direction.
 *
 * @module
 */
import { createImage, type Image, type Size } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import { allFinished } from "../../support/promises.ts";
import type { BarTrack } from "./probes/fit_probes.ts";
import type { Layout } from "./probes/layout.ts";
import type { Axis } from "./probes/strip.ts";

/** In radians per σ. A Gaussian leaves a third of this wave, and a square's corners show in it. */
const FREQUENCY = 1.5;
/** In radians a pixel. Finer waves would measure the pixel grid. */
const MAX_FREQUENCY = 1;
/** In pixels². With less there is no blur to have a shape. */
const MIN_VARIANCE = 0.01;

/** 1 − the narrowest width over the widest. Strips give the axes, and a square the diagonals. */
export async function anisotropy(
  { x, y }: Record<Axis, BarTrack>,
  { side, window }: Layout,
  level: number,
): Promise<number | undefined> {
  const widest = Math.max(x.bars.variance, y.bars.variance);
  if (widest < MIN_VARIANCE) return undefined;
  const frequency = Math.min(MAX_FREQUENCY, FREQUENCY / Math.sqrt(widest));

  async function contrast(size: Size, degrees: number): Promise<number> {
    const dx = Math.cos(degrees * Math.PI / 180);
    const dy = Math.sin(degrees * Math.PI / 180);
    const phase: Phase = (x, y) => frequency * (x * dx + y * dy);
    const paint = (): Image =>
      createImage(size, (x, y) => {
        const angle = phase(x, y);
        const middle = level / 2;
        return [middle * (1 + Math.cos(angle)), middle * (1 + Math.sin(angle)), middle, 1];
      });
    const read = (output: Image): number => contrastOf(output, phase, window);
    return (await x.strip.prober.blurEach(size, [{ paint }], read))[0]!;
  }

  const square = { width: side, height: side };
  const contrasts = await allFinished([contrast(x.strip.size, 0), contrast(y.strip.size, 90)]);
  // One at a time, since a square at σ 256 takes hundreds of megabytes.
  for (const degrees of [45, 135]) contrasts.push(await contrast(square, degrees));
  const [across, down, falling, rising] = contrasts
    .map((contrast) => -Math.log(contrast)) as [number, number, number, number];
  // Four directions fix the harmonics of an ellipse at any angle, and that of an upright square.
  const variances = range(180).map((degrees) => {
    const angle = 2 * degrees * Math.PI / 180;
    return (across + down + falling + rising) / 4 +
      (across - down) / 2 * Math.cos(angle) + (falling - rising) / 2 * Math.sin(angle) +
      (across + down - falling - rising) / 4 * Math.cos(2 * angle);
  });
  return 1 - Math.sqrt(Math.max(0, Math.min(...variances)) / Math.max(...variances));
}

type Phase = (x: number, y: number) => number;

/**
 * What is left of a wave whose cosine is in red, sine in green and mean in blue. A Hann window over
 * the middle `span` pixels shuts out both the border and the aliases of a pyramid's grid.
 */
function contrastOf({ width, height, data }: Image, phase: Phase, span: number): number {
  const windowOn = (length: number): [at: number, weight: number][] =>
    length < span ? [[0, 1]] : range(span).map((
      step,
    ) => [(length - span) / 2 + step, Math.sin(Math.PI * (step + 0.5) / span) ** 2]);
  const columns = windowOn(width);
  let real = 0;
  let imaginary = 0;
  let mean = 0;
  for (const [y, down] of windowOn(height)) {
    for (const [x, across] of columns) {
      const at = 4 * (y * width + x);
      const weight = across * down;
      const cosine = data[at]! - data[at + 2]!;
      const sine = data[at + 1]! - data[at + 2]!;
      const angle = phase(x, y);
      real += weight * (cosine * Math.cos(angle) + sine * Math.sin(angle));
      imaginary += weight * (sine * Math.cos(angle) - cosine * Math.sin(angle));
      mean += weight * data[at + 2]!;
    }
  }
  return Math.hypot(real, imaginary) / mean;
}
