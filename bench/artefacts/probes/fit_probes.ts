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

/** About how many frames of the square an inspection takes. */
export const SQUARE_FRAMES = 7;
/** About how many frames an inspection takes on strips one pixel thick. */
const THIN_FRAMES = 12;
/** About how many frames an inspection takes on strips as thick as the square. */
const THICK_FRAMES = 40;

/** The probes' brightness. */
const BRIGHT_LEVEL = 0.75;
/** The probes' brightness for a filter whose gain would clip the usual one in 8 bits. */
const DIM_LEVEL = 0.1875;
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
  let probes: FittedProbes | undefined;
  for (const widening of WIDENINGS) {
    const layout = layoutFor(widening * widestSigma(prober.subject));
    const check = await unclippedCrossCheck(prober, layout);
    probes = { ...check, layout };
    if (check.gain < MIN_GAIN) break;
    const tracks = await trustedTracks(prober, probes, check);
    if (tracks) return { ...probes, tracks };
  }
  return probes!;
}

/** Tracks on thin strips if the cross-check confirms them, and else on thick ones. */
async function trustedTracks(
  prober: ProbeRunner,
  probes: FittedProbes,
  check: CrossCheck,
): Promise<FittedProbes["tracks"]> {
  const onThickStrips = () => tracksOf(prober, probes, probes.layout.side);
  let thin: FittedProbes["tracks"];
  try {
    thin = await tracksOf(prober, probes, 1);
  } catch (error) {
    if (prober.context.gpu.isLost) throw error;
    // A filter may well fail on an image one pixel high. Any other fault will come again.
    return await onThickStrips();
  }
  if (!thin) return undefined;
  const isConfirmed = check.confirms("x", thin.x[0].bars) && check.confirms("y", thin.y[0].bars);
  return isConfirmed ? thin : await onThickStrips();
}

/** The cross-check, at a brightness that the filter's output does not clip at. */
async function unclippedCrossCheck(
  prober: ProbeRunner,
  layout: Layout,
): Promise<CrossCheck & { level: number }> {
  const { format, budgetMs = Infinity } = prober.subject;
  const { side, length } = layout;
  await prober.requireAffordable({ width: 1, height: length }, THIN_FRAMES);
  const squareMs = await prober.predictMs({ width: side, height: side }, SQUARE_FRAMES);
  const isAffordable = squareMs === undefined || squareMs <= budgetMs;
  // Thin strips cannot stand in for it where they fade.
  const square = isAffordable || prober.subject.border === "transparent";
  const checkAt = async (wanted: number): Promise<CrossCheck & { level: number }> => {
    const pixel = createImage({ width: 1, height: 1 }, () => grey(wanted));
    const level = asUploaded(pixel, format).data[0]!;
    return { ...await crossCheck(prober, layout, { level, square }), level };
  };
  const bright = await checkAt(BRIGHT_LEVEL);
  const isClipped = bright.gain * bright.level > 0.99 * FORMAT_FACTS[format].max;
  return isClipped ? checkAt(DIM_LEVEL) : bright;
}

/** Sweeps a bar along four strips. Gives nothing if a response does not end within the layout. */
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
  const earlier = await sweep(first, layout, bar);
  if (!earlier) return undefined;
  const track = async (axis: Axis, length: number): Promise<BarTrack | undefined> => {
    const strip = new Strip(prober, axis, length, thickness);
    const swept = await sweep(strip, layout, { ...bar, earlier });
    return swept ? { strip, bars: swept.responses } : undefined;
  };
  // One less than a multiple of a power of two is odd at every level that rounds down.
  const even = layout.length;
  const odd = layout.length - 1;
  const [oddX, evenY, oddY] = await allFinished([
    track("x", odd),
    track("y", even),
    track("y", odd),
  ]);
  if (!oddX || !evenY || !oddY) return undefined;
  const evenX = { strip: first, bars: earlier.responses };
  return { x: [evenX, oddX], y: [evenY, oddY] };
}
