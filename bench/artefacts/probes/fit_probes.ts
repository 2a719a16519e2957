/**
 * Finds probes that suit a filter, which may be far wider or brighter than it claims, and takes its
 * responses to a moving bar.
 *
 * @module
 */
import { asUploaded, FORMAT_FACTS } from "../../../image/formats.ts";
import { createImage, grey } from "../../../image/image.ts";
import { widestSigma } from "../../../image/sigma.ts";
import { allFinished } from "../../../support/promises.ts";
import { type CrossCheck, crossCheck } from "./cross_check.ts";
import { type Layout, layoutFor } from "./layout.ts";
import type { ProbeRunner } from "./probe_runner.ts";
import type { Responses } from "./responses.ts";
import { type Axis, Strip } from "./strip.ts";
import { sweep } from "./sweep.ts";

/** About what the probes cost, in frames of the square or of a strip. */
export const SQUARE_FRAMES = 6;
const THIN_FRAMES = 12;
const THICK_FRAMES = 40;

/** The probes' brightness. The second is for a filter that would clip the first in 8 bits. */
const LEVELS = [0.75, 0.1875];
/** How many times its σ a filter is allowed to be, in turn. */
const WIDENINGS = [1, 2, 4, 8];
/** With less gain, too little light comes out to have a shape. */
const MIN_GAIN = 0.01;

/** A strip, and the responses to a bar on it. */
export interface BarTrack {
  strip: Strip;
  bars: Responses;
}

/** The probes that suit a filter, and its first responses to them. */
export interface FittedProbes extends Omit<CrossCheck, "confirms"> {
  layout: Layout;
  /** The probes' brightness, as the format holds it. */
  level: number;
  /** On an even length and an odd one. Absent if no light comes out, or it spreads without end. */
  tracks?: Record<Axis, [even: BarTrack, odd: BarTrack]>;
}

/** Widens the probes until the filter's response fits in them. */
export async function fitProbes(prober: ProbeRunner): Promise<FittedProbes> {
  let found: FittedProbes | undefined;
  for (const widening of WIDENINGS) {
    const layout = layoutFor(widening * widestSigma(prober.subject));
    const seen = await unclippedCrossCheck(prober, layout);
    found = { ...seen, layout };
    if (seen.gain < MIN_GAIN) break;
    // A filter may well fail on an image one pixel high. Any other fault will come again.
    const thin = await tracksOf(prober, found, 1).catch((error) => {
      if (prober.context.gpu.isLost) throw error;
      return "failed" as const;
    });
    if (!thin) continue;
    const trusted = thin !== "failed" &&
      seen.confirms("x", thin.x[0].bars) && seen.confirms("y", thin.y[0].bars);
    const tracks = trusted ? thin : await tracksOf(prober, found, layout.side);
    if (tracks) return { ...found, tracks };
  }
  return found!;
}

async function unclippedCrossCheck(
  prober: ProbeRunner,
  layout: Layout,
): Promise<CrossCheck & { level: number }> {
  const { format, budgetMs = Infinity } = prober.subject;
  const { side, length } = layout;
  await prober.requireAffordable({ width: 1, height: length }, THIN_FRAMES);
  const squareMs = await prober.predictMs({ width: side, height: side }, SQUARE_FRAMES);
  // Thin strips cannot stand in for it where they fade.
  const square = prober.subject.border === "transparent" || squareMs === undefined ||
    squareMs <= budgetMs;
  const at = async (wanted: number): Promise<CrossCheck & { level: number }> => {
    const pixel = createImage({ width: 1, height: 1 }, () => grey(wanted));
    const level = asUploaded(pixel, format).data[0]!;
    return { ...await crossCheck(prober, layout, { level, square }), level };
  };
  const bright = await at(LEVELS[0]!);
  return bright.gain * bright.level > 0.99 * FORMAT_FACTS[format].max ? at(LEVELS[1]!) : bright;
}

async function tracksOf(
  prober: ProbeRunner,
  { layout, level }: FittedProbes,
  thickness: number,
): Promise<FittedProbes["tracks"]> {
  if (thickness > 1) {
    await prober.requireAffordable({ width: layout.length, height: thickness }, THICK_FRAMES);
  }
  const bar = { width: layout.bar, level };
  const first = new Strip(prober, "x", layout.length, thickness);
  const twin = await sweep(first, layout, bar);
  if (!twin) return undefined;
  const track = async (axis: Axis, length: number): Promise<BarTrack | undefined> => {
    const strip = new Strip(prober, axis, length, thickness);
    const swept = await sweep(strip, layout, { ...bar, twin });
    return swept && { strip, bars: swept.responses };
  };
  // One less than a multiple of a power of two is odd at every level that rounds down.
  const even = layout.length;
  const odd = layout.length - 1;
  const [oddX, y, oddY] = await allFinished([track("x", odd), track("y", even), track("y", odd)]);
  return oddX && y && oddY && { x: [{ strip: first, bars: twin.responses }, oddX], y: [y, oddY] };
}
