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
import type { ProbeRunner } from "./probes/probe_runner.ts";
import type { Axis } from "./probes/strip.ts";

/** The wave, in radians per σ. A Gaussian leaves a third of it, and a square's corners show. */
const FREQUENCY = 1.5;
/** The finest wave, in radians a pixel. Finer waves would measure the pixel grid. */
const MAX_FREQUENCY = 1;
/** With less variance than this, in pixels², there is no blur to have a shape. */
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
  const varianceAlong = (degrees: number, size: Size): Promise<number> =>
    waveVariance(x.strip.prober, size, { frequency, degrees, level, window });

  const [across, down] = await allFinished([
    varianceAlong(0, x.strip.size),
    varianceAlong(90, y.strip.size),
  ]);
  // One at a time, since a square at σ 256 takes hundreds of megabytes.
  const square = { width: side, height: side };
  const falling = await varianceAlong(45, square);
  const rising = await varianceAlong(135, square);
  // Four directions fix the harmonics of an ellipse at any angle, and that of an upright square.
  const variances = range(180).map((degrees) => {
    const angle = 2 * degrees * Math.PI / 180;
    const mean = (across + down + falling + rising) / 4;
    const uprightEllipse = (across - down) / 2 * Math.cos(angle);
    const diagonalEllipse = (falling - rising) / 2 * Math.sin(angle);
    const corners = (across + down - falling - rising) / 4 * Math.cos(2 * angle);
    return mean + uprightEllipse + diagonalEllipse + corners;
  });
  return 1 - Math.sqrt(Math.max(0, Math.min(...variances)) / Math.max(...variances));
}

/** A plane wave from 0 to `level`, which is read over its middle `window` pixels. */
interface Wave {
  /** In radians a pixel. */
  frequency: number;
  degrees: number;
  level: number;
  window: number;
}

/** A wave's phase at a pixel, in radians. */
type Phase = (x: number, y: number) => number;

/** The variance of the Gaussian that dims a wave as the filter does, in units of 2 / frequency². */
async function waveVariance(
  prober: ProbeRunner,
  size: Size,
  { frequency, degrees, level, window }: Wave,
): Promise<number> {
  const dx = Math.cos(degrees * Math.PI / 180);
  const dy = Math.sin(degrees * Math.PI / 180);
  const phase: Phase = (x, y) => frequency * (x * dx + y * dy);
  const middle = level / 2;
  const paint = (): Image =>
    createImage(size, (x, y) => {
      const angle = phase(x, y);
      return [middle * (1 + Math.cos(angle)), middle * (1 + Math.sin(angle)), middle, 1];
    });
  const read = (output: Image): number => contrastOf(output, phase, window);
  const [contrast] = await prober.blurEach(size, [{ paint }], read);
  return -Math.log(contrast!);
}

/** A Hann window over the middle `span` pixels of an axis, or one pixel of an axis that is shorter. */
function hannWindow(length: number, span: number): { position: number; weight: number }[] {
  if (length < span) return [{ position: 0, weight: 1 }];
  return range(span).map((step) => ({
    position: (length - span) / 2 + step,
    weight: Math.sin(Math.PI * (step + 0.5) / span) ** 2,
  }));
}

/**
 * What is left of a wave whose cosine is in red, sine in green and mean in blue. A Hann window over
 * the middle `span` pixels shuts out both the border and the aliases of a pyramid's grid.
 */
function contrastOf({ width, height, data }: Image, phase: Phase, span: number): number {
  const columns = hannWindow(width, span);
  let real = 0;
  let imaginary = 0;
  let mean = 0;
  for (const { position: y, weight: down } of hannWindow(height, span)) {
    for (const { position: x, weight: across } of columns) {
      const red = 4 * (y * width + x);
      const weight = across * down;
      const cosine = data[red]! - data[red + 2]!;
      const sine = data[red + 1]! - data[red + 2]!;
      const angle = phase(x, y);
      real += weight * (cosine * Math.cos(angle) + sine * Math.sin(angle));
      imaginary += weight * (sine * Math.cos(angle) - cosine * Math.sin(angle));
      mean += weight * data[red + 2]!;
    }
  }
  return Math.hypot(real, imaginary) / mean;
}
