/**
 * The blur's width in each direction is that of the Gaussian which dims a wave as much. Second
 * moments would not do, since a square's are the same in every direction.
 *
 * @module
 */
import { createImage, type Image } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import type { Layout } from "./layout.ts";
import type { Responses } from "./responses.ts";
import type { Rig } from "./rig.ts";

/** In radians per σ. A Gaussian leaves a third of this wave, and a square's corners show in it. */
const FREQUENCY = 1.5;
/** In radians a pixel. Finer waves would measure the pixel grid. */
const MAX_FREQUENCY = 1;
/** In pixels². With less there is no blur to have a shape. */
const MIN_VARIANCE = 0.01;

/** 1 − the narrowest width over the widest. The bars give the axes, and two frames the diagonals. */
export async function anisotropy(
  rig: Rig,
  { side, travel }: Layout,
  { x, y, level }: { x: Responses; y: Responses; level: number },
): Promise<number | undefined> {
  const widest = Math.max(x.variance, y.variance);
  if (widest < MIN_VARIANCE) return undefined;
  // Where the blur is narrower than the bar, the bar holds none of so fine a wave.
  const frequency = Math.min(MAX_FREQUENCY, FREQUENCY / Math.sqrt(widest), 4 / x.bar.width);
  const size = { width: side, height: side };
  const contrasts = [x.contrast(frequency), y.contrast(frequency)];
  for (const slope of [1, -1]) {
    const phase: Phase = (x, y) => frequency * (x + slope * y) / Math.SQRT2;
    const paint = (): Image =>
      createImage(size, (x, y) => {
        const [angle, middle] = [phase(x, y), level / 2];
        return [middle * (1 + Math.cos(angle)), middle * (1 + Math.sin(angle)), middle, 1];
      });
    contrasts.push(...await rig.shoot(size, [{ paint }], (out) => contrastOf(out, phase, travel)));
  }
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
function contrastOf({ width, data }: Image, phase: Phase, span: number): number {
  const first = (width - span) / 2;
  const hann = range(span).map((at) => Math.sin(Math.PI * (at + 0.5) / span) ** 2);
  let [real, imaginary, mean] = [0, 0, 0];
  for (let y = first; y < first + span; y++) {
    for (let x = first; x < first + span; x++) {
      const [at, weight] = [4 * (y * width + x), hann[x - first]! * hann[y - first]!];
      const [cosine, sine] = [data[at]! - data[at + 2]!, data[at + 1]! - data[at + 2]!];
      const angle = phase(x, y);
      real += weight * (cosine * Math.cos(angle) + sine * Math.sin(angle));
      imaginary += weight * (sine * Math.cos(angle) - cosine * Math.sin(angle));
      mean += weight * data[at + 2]!;
    }
  }
  return Math.hypot(real, imaginary) / mean;
}
