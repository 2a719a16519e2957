/**
 * A dot that moves right, with each frame centred on it: a convolution then stands still, and any
 * change is shimmer. All the frames are blurred at once, as a grid of dots on one canvas.
 *
 * @module
 */
import { FORMAT_FACTS } from "../../image/formats.ts";
import { toBytes } from "../../image/samples.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { range } from "../../support/numbers.ts";
import { halfKernel } from "../reference/gaussian.ts";
import type { DotPicture } from "../results/pictures.ts";
import { blurCanvas, type CardSubject, filmStrip, type Point } from "./dots.ts";

const COLUMNS = 4;
const ROWS = 2;
const FRAMES = COLUMNS * ROWS;
/** How far the dot goes, in σ: about one texel of a pyramid's smallest level. */
const TRAVEL = 2;
/** The least distance between dots, in σ, which leaves 5σ from each to its neighbour's frame. */
const SPACING = 8;
/** The longest that the blur may be predicted to take. */
const MAX_MS = 250;

/** The frames of a filter's moving dot. */
export async function drawMovingDot(subject: CardSubject): Promise<DotPicture> {
  const { sigma, format } = subject.blur;
  const stepPx = Math.max(1, Math.round(TRAVEL * sigma / FRAMES));
  // A power of two, so that a jump to the next cell leaves a pyramid's phase as it was. Under any
  // other grid each frame is still true, but they come in a different order.
  const pitch = 2 ** Math.ceil(Math.log2(Math.max(8, SPACING * sigma)));
  // The rows are off the corners of a pyramid's texels, where it is at its worst.
  const lowered = Math.floor(pitch / 12);
  const centres = range(FRAMES).map((frame): Point => [
    (frame % COLUMNS + 0.5) * pitch + frame * stepPx,
    (Math.floor(frame / COLUMNS) + 0.5) * pitch + lowered,
  ]);
  // 8 bits cannot hold the faint blur of one pixel, so there the dot is about σ wide.
  const radius = FORMAT_FACTS[format].isFloat ? 0 : Math.round(sigma / 2);
  const dot = disc(radius);
  const valueAt = await blurCanvas(subject, {
    width: COLUMNS * pitch + FRAMES * stepPx,
    height: ROWS * pitch + lowered,
    lit: centres.flatMap(([x, y]) => dot.map(([dx, dy]): Point => [x + dx, y + dy])),
    maxMs: MAX_MS,
  });

  const half = halfKernel(sigma, DEFAULTS.truncate);
  const peak = dot.reduce((sum, [dx, dy]) => sum + half[Math.abs(dx)]! * half[Math.abs(dy)]!, 0);
  const strip = filmStrip(valueAt, centres, { sigma, peak, maxRadius: 24 });
  const url = await subject.context.platform.pictureUrl(toBytes(strip), strip);
  return { url, frames: FRAMES, stepPx, diameterPx: 2 * radius + 1 };
}

/** The pixels within `radius` of the origin. */
function disc(radius: number): Point[] {
  const offsets = range(2 * radius + 1).map((index) => index - radius);
  return offsets.flatMap((dy) => offsets.map((dx): Point => [dx, dy]))
    .filter(([dx, dy]) => Math.hypot(dx, dy) <= radius);
}
