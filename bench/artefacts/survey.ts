/**
 * Finds probes that suit a filter, which may be far wider or brighter than it claims, and takes its
 * responses to a moving bar.
 *
 * @module
 */
import { asUploaded } from "../../gpu/transfer.ts";
import { createImage, grey } from "../../image/image.ts";
import { type Layout, layoutFor } from "./layout.ts";
import type { Responses } from "./responses.ts";
import type { Rig } from "./rig.ts";
import { type Axis, Strip } from "./strip.ts";
import { sweep } from "./sweep.ts";
import { together } from "./together.ts";
import { type Witness, witness } from "./witness.ts";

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
export interface Track {
  strip: Strip;
  bars: Responses;
}

/** The probes that suit a filter, and its first responses to them. */
export interface Survey extends Omit<Witness, "confirms"> {
  layout: Layout;
  /** The probes' brightness, as the format holds it. */
  level: number;
  /** On an even length and an odd one. Absent if no light comes out, or it spreads without end. */
  tracks?: Record<Axis, [even: Track, odd: Track]>;
}

/** Widens the probes until the filter's response fits in them. */
export async function survey(rig: Rig): Promise<Survey> {
  let found: Survey | undefined;
  for (const widening of WIDENINGS) {
    const layout = layoutFor(widening * rig.subject.sigma);
    const seen = await unclippedWitness(rig, layout);
    found = { ...seen, layout };
    if (seen.gain < MIN_GAIN) break;
    // A filter may well fail on an image one pixel high. Any other fault will come again.
    const thin = await tracksOf(rig, found, 1).catch((error) => {
      if (rig.lab.gpu.isLost) throw error;
      return "failed" as const;
    });
    if (!thin) continue;
    const trusted = thin !== "failed" &&
      seen.confirms("x", thin.x[0].bars) && seen.confirms("y", thin.y[0].bars);
    const tracks = trusted ? thin : await tracksOf(rig, found, layout.side);
    if (tracks) return { ...found, tracks };
  }
  return found!;
}

async function unclippedWitness(rig: Rig, layout: Layout): Promise<Witness & { level: number }> {
  const { format, budgetMs = Infinity } = rig.subject;
  const { side, length } = layout;
  rig.requireAffordable({ width: 1, height: length }, THIN_FRAMES);
  const square = rig.predictMs({ width: side, height: side }, SQUARE_FRAMES) <= budgetMs;
  const at = async (wanted: number): Promise<Witness & { level: number }> => {
    const pixel = createImage({ width: 1, height: 1 }, () => grey(wanted));
    const level = asUploaded(pixel, format).data[0]!;
    return { ...await witness(rig, layout, { level, square }), level };
  };
  const bright = await at(LEVELS[0]!);
  return format === "rgba8unorm" && bright.gain * bright.level > 0.99 ? at(LEVELS[1]!) : bright;
}

async function tracksOf(
  rig: Rig,
  { layout, level }: Survey,
  thickness: number,
): Promise<Survey["tracks"]> {
  if (thickness > 1) {
    rig.requireAffordable({ width: layout.length, height: thickness }, THICK_FRAMES);
  }
  const bar = { width: layout.bar, level };
  const first = new Strip(rig, "x", layout.length, thickness);
  const twin = await sweep(first, layout, bar);
  if (!twin) return undefined;
  const track = async (axis: Axis, length: number): Promise<Track | undefined> => {
    const strip = new Strip(rig, axis, length, thickness);
    const swept = await sweep(strip, layout, { ...bar, twin });
    return swept && { strip, bars: swept.responses };
  };
  // One less than a multiple of a power of two is odd at every level that rounds down.
  const [even, odd] = [layout.length, layout.length - 1];
  const [oddX, y, oddY] = await together([track("x", odd), track("y", even), track("y", odd)]);
  return oddX && y && oddY && { x: [{ strip: first, bars: twin.responses }, oddX], y: [y, oddY] };
}
