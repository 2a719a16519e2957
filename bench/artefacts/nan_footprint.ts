import { createImage, grey, type Image } from "../../image/image.ts";
import type { Site } from "./point.ts";
import type { ProbeRunner } from "./probes/probe_runner.ts";

/** A pixel is ruined if it changes by this share. Dropping the NaN costs at most 62%, at σ 0.5. */
const RUINOUS_CHANGE = 0.75;

/**
 * How many pixels of a grey image one NaN at `site` ruins: they are not finite or, where the
 * NaN was clamped or cast to an integer on the way, far from what `flat` has there.
 */
export async function nanFootprint(
  prober: ProbeRunner,
  site: Site,
  { level, flat }: { level: number; flat: Float32Array },
): Promise<number> {
  const size = { width: site.width, height: site.height };
  const paint = (): Image =>
    createImage(size, (x, y) => grey(x === site.x && y === site.y ? NaN : level));
  const read = (output: Image): number => countRuined(output, flat);
  const [count] = await prober.blurEach(size, [{ paint, mayHoldNan: true }], read);
  return count!;
}

/** `flat` has the blue channel of the same square without its NaN. */
function countRuined({ data }: Image, flat: Float32Array): number {
  let ruined = 0;
  for (let pixel = 0; pixel < flat.length; pixel++) {
    const clean = flat[pixel]!;
    const blueChange = Math.abs(data[4 * pixel + 2]! - clean);
    const otherChannels = data[4 * pixel]! + data[4 * pixel + 1]! + data[4 * pixel + 3]!;
    const isIntact = blueChange <= RUINOUS_CHANGE * clean && Number.isFinite(otherChannels);
    if (!isIntact) ruined++;
  }
  return ruined;
}
