/**
 * What a filter does to an image of some size both ways. Thin strips are trusted only if they agree
 * with it: a filter may darken its borders, or choose its levels by the shorter side.
 *
 * @module
 */
import { createImage } from "../../../image/image.ts";
import type { Layout } from "./layout.ts";
import type { ProbeRunner } from "./probe_runner.ts";
import type { Responses } from "./responses.ts";
import { type Axis, barAt, middleOf, Strip } from "./strip.ts";

/** As a share of the bar's brightness. It leaves room for a few levels of 8-bit rounding. */
const MAX_DISAGREEMENT = 0.02;
/** Where a square costs too much, strips of this thickness stand in for it. */
const STAND_IN_THICKNESS = 4;

/** What a square image shows, to hold strips against. */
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

  async function onSquare(): Promise<Seen> {
    const size = { width: side, height: side };
    const paint = () => createImage(size, (x, y) => [pattern(x), pattern(y), level, 1]);
    const [seen] = await prober.blurEach(size, [{ paint }], (output) => ({
      x: middleOf(output, "x", 0),
      y: middleOf(output, "y", 1),
      flatRow: middleOf(output, "x", 2),
      flat: new Float32Array(side * side).map((_, pixel) => output.data[4 * pixel + 2]!),
    }));
    return seen!;
  }

  async function onStrips(): Promise<Seen> {
    const along = (axis: Axis): Promise<number[][]> =>
      new Strip(prober, axis, side, STAND_IN_THICKNESS).blur([pattern, () => level]);
    const [x, flatRow] = await along("x");
    const [y] = await along("y");
    return { x: x!, y: y!, flatRow: flatRow! };
  }

  const seen = await (square ? onSquare() : onStrips());
  const middle = seen.flatRow.slice((side - window) / 2, (side + window) / 2);
  return {
    gain: middle.reduce((a, b) => a + b) / window / level,
    flat: seen.flat,
    confirms(axis, bars) {
      const output = seen[axis].map((value) => value / level);
      return bars.gain > 0 && bars.excess(output, start, bar) <= MAX_DISAGREEMENT;
    },
  };
}

type Seen = Record<Axis | "flatRow", number[]> & Pick<CrossCheck, "flat">;
