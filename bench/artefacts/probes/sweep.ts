/**
 * Moves a bar along a strip, blurs it at each position, and moves the result back.
 *
 * @module
 */
import { FORMAT_FACTS } from "../../../image/formats.ts";
import { range } from "../../../support/numbers.ts";
import type { Layout } from "./layout.ts";
import { overAnyPeriod, overPeriod, type Position } from "./positions.ts";
import { Responses } from "./responses.ts";
import { barAt, type Strip } from "./strip.ts";

/** The share of a response's light that may lie beyond its reach, unseen by a second moment. */
const MAX_STRAY = 2e-5;

/** Two strips whose responses differ by less are taken to be alike. It is a shift of σ/2000. */
const SAME_STRIP = 3e-4;

/** How a bar is moved. */
export interface SweepOptions {
  /** The bar's width in pixels, and its brightness. */
  width: number;
  level: number;
  maxStray?: number;
  /** The same sweep on another strip. Most filters treat both axes and all sizes alike. */
  twin?: Sweep;
}

/** A bar's responses at each of its positions. */
export interface Sweep {
  responses: Responses;
  /** The responses of the first frame, end to end, to know a twin by. */
  trial: number[];
}

/** The responses to a bar, or nothing if they do not end within the layout's reach. */
export async function sweep(
  strip: Strip,
  { reach, travel }: Layout,
  { width, level, maxStray = MAX_STRAY, twin }: SweepOptions,
): Promise<Sweep | undefined> {
  const outputs = new Map<number, number[]>();
  let black: number[][] | undefined;
  const span = width + 2 * reach;
  const movedBack = (offset: number): number[] =>
    outputs.get(offset)!.slice(offset, offset + span).map((value) => value / level);
  const stray = (offset: number): number =>
    (light(outputs.get(offset)!) / level - light(movedBack(offset))) / width;

  /** False if any response strays. */
  async function take(offsets: readonly number[]): Promise<boolean> {
    const fresh = offsets.filter((offset) => !outputs.has(offset));
    const blurred = await strip.blur(fresh.map((offset) => barAt(reach + offset, width, level)));
    fresh.forEach((offset, index) => outputs.set(offset, blurred[index]!));
    // Light far from the bar may be dither or a raised black, which a black image has too.
    if (fresh.some((offset) => stray(offset) > MAX_STRAY)) {
      black ??= await strip.blur(range(3).map(() => () => 0));
    }
    fresh.forEach((offset, index) => {
      const floor = black?.[index % 3];
      if (floor) outputs.set(offset, blurred[index]!.map((value, at) => value - floor[at]!));
    });
    return fresh.every((offset) => stray(offset) <= maxStray);
  }

  const repeats = (offset: number): boolean =>
    change(movedBack(0), movedBack(offset)) <=
      FORMAT_FACTS[strip.prober.subject.format].rounding * width;

  async function choosePositions(tried: number[]): Promise<Position[] | undefined> {
    // A convolution, which most slow filters are, is known by its first frame.
    if (tried.every(repeats)) return tried.map((offset) => ({ offset, weight: 1 / tried.length }));
    const periods = range(Math.log2(travel)).map((power) => 2 << power);
    if (!await take(periods)) return undefined;
    const period = periods[periods.findLastIndex((offset) => !repeats(offset)) + 1];
    return period ? overPeriod(period) : overAnyPeriod(travel);
  }

  // The last is odd, and near the golden section, so that no grid lines up with it.
  const tried = [0, 1, 2 * Math.round(0.19 * travel) + 1];
  if (!await take(tried)) return undefined;
  const trial = tried.flatMap(movedBack);
  if (twin && change(trial, twin.trial) <= SAME_STRIP * width * tried.length) return twin;
  const positions = await choosePositions(tried);
  if (!positions || !await take(positions.map(({ offset }) => offset))) return undefined;
  const each = positions.map(({ offset, weight }) => ({ weight, values: movedBack(offset) }));
  return { responses: new Responses({ width, reach }, each), trial };
}

function change(a: readonly number[], b: readonly number[]): number {
  return light(a.map((value, at) => value - b[at]!));
}

function light(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + Math.abs(value), 0);
}
