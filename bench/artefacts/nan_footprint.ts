import { createImage, grey, type Image } from "../../image/image.ts";
import type { Layout } from "./probes/layout.ts";
import type { ProbeRunner } from "./probes/probe_runner.ts";

/** Leaving the pixel out costs at most 62% of a pixel's brightness, at σ 0.5. */
const RUINOUS_CHANGE = 0.75;

/**
 * How many pixels of a grey square one NaN in its middle ruins: they are not finite or, where the
 * NaN was clamped or cast to an integer on the way, far from what `flat` has there.
 */
export async function nanFootprint(
  prober: ProbeRunner,
  { side }: Layout,
  { level, flat }: { level: number; flat: Float32Array },
): Promise<number> {
  const size = { width: side, height: side };
  const paint = (): Image =>
    createImage(size, (x, y) => grey(x === side / 2 && y === side / 2 ? NaN : level));
  const [count] = await prober.blurEach(
    size,
    [{ paint, mayHoldNan: true }],
    ({ data }) =>
      flat.reduce((ruined, clean, pixel) => {
        const change = Math.abs(data[4 * pixel + 2]! - clean);
        const others = data[4 * pixel]! + data[4 * pixel + 1]! + data[4 * pixel + 3]!;
        return change <= RUINOUS_CHANGE * clean && Number.isFinite(others) ? ruined : ruined + 1;
      }, 0),
  );
  return count!;
}
