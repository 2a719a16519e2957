import { sum } from "simple-statistics";
import { asUploaded } from "../../image/formats.ts";
import { createImage, grey } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import { middleOf } from "../metrics/middle_line.ts";
import type { Strip } from "./probes/strip.ts";

/** The fractions of its multiples fill 0 to 1 evenly, with no period. */
const GOLDEN_SECTION = 0.618034;

/**
 * How far the red, green and blue of a grainy grey part, as a share of its brightness. Where a format
 * has fewer bits of blue and the GPU truncates, each pass turns it a little yellow. A flat grey would
 * not show that, since its blur needs no rounding.
 */
export async function colorDrift(strip: Strip, level: number): Promise<number> {
  const grain = (x: number): number => level * (0.2 + 0.8 * (x * GOLDEN_SECTION % 1));
  const [output] = await strip.blurEach([{ channels: [grain, grain, grain] }]);
  const line = createImage({ width: strip.length, height: 1 }, (x) => grey(grain(x)));
  const stored = asUploaded(line, strip.prober.subject.format);
  const gains = range(3).map((channel) =>
    sum(output![channel]!) / sum(middleOf(stored, "x", channel))
  );
  return (Math.max(...gains) - Math.min(...gains)) / Math.max(...gains);
}
