/**
 * What a filter does to an image of some size both ways. Thin strips are trusted only if they agree
 * with it: a filter may darken its borders, or choose its levels by the shorter side.
 *
 * @module
 */
import { createImage } from "../../../image/image.ts";
import { middleOf } from "../../metrics/middle_line.ts";
import type { Layout } from "./layout.ts";
import type { ProbeRunner } from "./probe_runner.ts";
import type { Responses } from "./responses.ts";
import { type Axis, barAt, type Pattern, Strip } from "./strip.ts";

/** How far a strip may be from the square, as a share of brightness: a few 8-bit levels. */
const MAX_DISAGREEMENT = 0.02;
/** Where a square costs too much, strips of this thickness stand in for it. */
const STAND_IN_THICKNESS = 4;

/** What a square image shows, to compare strips with. */
export interface CrossCheck {
  /** Brightness out over brightness in. */
  gain: number;
  /** The output for a flat square, in rows, if a square was blurred. */
  flat?: Float32Array;
  /** Whether the responses along an axis are those that the square showed. */
  confirms(axis: Axis, bars: Responses): boolean;
}

/** Blurs a flat image and a bar along each axis. */
export async function crossCheck(
  prober: ProbeRunner,
  { bar, side, window }: Layout,
  { level, square }: { level: number; square: boolean },
): Promise<CrossCheck> {
  const start = (side - bar) / 2;
  const pattern = barAt(start, bar, level);
  const blur = square ? blurSquare : blurStrips;
  const profiles = await blur(prober, side, { pattern, level });
  const middle = profiles.flatRow.slice((side - window) / 2, (side + window) / 2);
  return {
    gain: middle.reduce((a, b) => a + b) / window / level,
    flat: profiles.flat,
    confirms(axis, bars) {
      const output = profiles[axis].map((value) => value / level);
      return bars.gain > 0 && bars.excess(output, start, bar) <= MAX_DISAGREEMENT;
    },
  };
}

/** A bar, and the brightness of both it and the flat image. */
interface Input {
  pattern: Pattern;
  level: number;
}

/** The blurred bar along each axis, and the middle row of the blurred flat image. */
interface Profiles extends Record<Axis, number[]>, Pick<CrossCheck, "flat"> {
  flatRow: number[];
}

/** One frame has it all: the bar across in red, the bar down in green, and the flat image in blue. */
async function blurSquare(
  prober: ProbeRunner,
  side: number,
  { pattern, level }: Input,
): Promise<Profiles> {
  const size = { width: side, height: side };
  const paint = () => createImage(size, (x, y) => [pattern(x), pattern(y), level, 1]);
  const [profiles] = await prober.blurEach(size, [{ paint }], (output) => ({
    x: middleOf(output, "x", 0),
    y: middleOf(output, "y", 1),
    flatRow: middleOf(output, "x", 2),
    flat: new Float32Array(side * side).map((_, pixel) => output.data[4 * pixel + 2]!),
  }));
  return profiles!;
}

async function blurStrips(
  prober: ProbeRunner,
  side: number,
  { pattern, level }: Input,
): Promise<Profiles> {
  const along = (axis: Axis): Promise<number[][]> =>
    new Strip(prober, axis, side, STAND_IN_THICKNESS).blur([pattern, () => level]);
  const [x, flatRow] = await along("x");
  const [y] = await along("y");
  return { x: x!, y: y!, flatRow: flatRow! };
}
