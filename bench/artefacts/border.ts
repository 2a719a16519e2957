import { type Border, BORDERS } from "../../image/border.ts";
import { allFinished } from "../../support/promises.ts";
import { extend } from "../reference/gaussian.ts";
import type { BarTrack } from "./probes/fit_probes.ts";
import type { Layout } from "./probes/layout.ts";
import type { Responses } from "./probes/responses.ts";
import { barAt, type Pattern, Strip } from "./probes/strip.ts";

/** A border is named if it leaves at most this share of the error that the next best one does. */
const MAX_ERROR_RATIO = 0.4;

/** The left edge's pattern, the right edge's, and a flat image. */
function edgePatterns({ length }: Strip, { bar }: Responses, level: number): Pattern[] {
  const left = barAt(-bar.width / 2, bar.width, level);
  const right = barAt(length - bar.width / 2, bar.width, level);
  return [left, right, () => level];
}

/**
 * The larger of two errors at the ends of a mirrored strip. A flat image must stay flat. And half a
 * bar at the border mirrors into a whole one, so it must come out as the bar does somewhere inside:
 * the filter is compared with itself, and neither its shape nor its shimmer counts.
 */
async function mirrorError({ strip, bars }: BarTrack, level: number): Promise<number> {
  const { width, reach } = bars.bar;
  const [left, right, flat] = await strip.blur(edgePatterns(strip, bars, level)) as [
    number[],
    number[],
    number[],
  ];
  const inside = flat.slice(reach, -reach);
  const low = Math.min(...inside);
  const high = Math.max(...inside);
  const unevenness = Math.max(low - Math.min(...flat), Math.max(...flat) - high);
  return Math.max(
    unevenness / (level * bars.gain),
    bars.excess(left.map((value) => value / level), -width / 2),
    bars.excess(right.map((value) => value / level), strip.length - width / 2),
  );
}

/**
 * For each of `borders`, how the filter's own edges differ from what it makes of that border when it
 * is drawn in, on a longer strip. The margin is whole periods of a pyramid's grid.
 */
async function departures(
  { strip, bars }: BarTrack,
  { travel, reach }: Layout,
  level: number,
  borders: readonly Border[],
): Promise<number[][]> {
  const patterns = edgePatterns(strip, bars, level);
  const margin = travel * Math.ceil(reach / travel);
  const longer = new Strip(strip.prober, strip.axis, strip.length + 2 * margin, strip.thickness);
  const drawn = borders.flatMap((border) =>
    patterns.map((pattern): Pattern => (x) => {
      const from = extend(x - margin, strip.length, border);
      return from < 0 ? 0 : pattern(from);
    })
  );
  const [outputs, expected] = await allFinished([strip.blur(patterns), longer.blur(drawn)]);
  return borders.map((_, borderIndex) =>
    outputs.flatMap((output, patternIndex) => {
      const ideal = expected[patterns.length * borderIndex + patternIndex]!;
      return output.map((value, x) => Math.abs(value - ideal[margin + x]!) / (level * bars.gain));
    })
  );
}

/** The largest departure from the subject's border at the ends of a strip. */
export async function borderError(track: BarTrack, layout: Layout, level: number): Promise<number> {
  const { border = "mirror" } = track.strip.prober.subject;
  if (border === "mirror") return await mirrorError(track, level);
  const [errors] = await departures(track, layout, level, [border]);
  return errors!.reduce((a, b) => Math.max(a, b));
}

/** The border that the output shows, if one explains it clearly better than the others. */
export async function findBorder(
  track: BarTrack,
  layout: Layout,
  level: number,
): Promise<Border | undefined> {
  const errors = await departures(track, layout, level, BORDERS);
  const [best, next] = BORDERS.map((border, index) => ({
    border,
    error: Math.sqrt(errors[index]!.reduce((sum, error) => sum + error * error, 0)),
  })).sort((a, b) => a.error - b.error);
  return best!.error < MAX_ERROR_RATIO * next!.error ? best!.border : undefined;
}
