/**
 * Moves a bar along a strip, blurs it at each position, and moves the result back.
 *
 * @module
 */
import { range } from "../../support/numbers.ts";
import type { Layout } from "./layout.ts";
import { overAnyPeriod, overPeriod, type Position } from "./positions.ts";
import { Responses } from "./responses.ts";
import { barAt, type Strip } from "./strip.ts";

/** Responses that differ by this share of their light are the same but for rounding. */
const ROUNDING = { rgba32float: 1e-5, rgba16float: 5e-4, rgba8unorm: 2e-4 };
/** The share of a response's light that may lie beyond its reach. */
const MAX_STRAY = 2e-5;

/** The responses to a bar, or nothing if they do not end within the layout's reach. */
export async function sweep(
  strip: Strip,
  { reach, travel }: Layout,
  { width, level }: { width: number; level: number },
): Promise<Responses | undefined> {
  const outputs = new Map<number, number[]>();
  let black: number[][] | undefined;
  const span = width + 2 * reach;
  const movedBack = (offset: number): number[] => outputs.get(offset)!.slice(offset, offset + span);
  const strays = (offset: number): boolean =>
    light(outputs.get(offset)!) - light(movedBack(offset)) > MAX_STRAY * level * width;

  /** False if any response strays. */
  async function take(offsets: readonly number[]): Promise<boolean> {
    const fresh = offsets.filter((offset) => !outputs.has(offset));
    const blurred = await strip.blur(fresh.map((offset) => barAt(reach + offset, width, level)));
    fresh.forEach((offset, index) => outputs.set(offset, blurred[index]!));
    // Light far from the bar may be dither or a raised black, which a black image has too.
    if (fresh.some(strays)) black ??= await strip.blur(range(3).map(() => () => 0));
    fresh.forEach((offset, index) => {
      const floor = black?.[index % 3];
      if (floor) outputs.set(offset, blurred[index]!.map((value, at) => value - floor[at]!));
    });
    return !fresh.some(strays);
  }

  function repeats(offset: number): boolean {
    const [first, moved] = [movedBack(0), movedBack(offset)];
    const change = light(moved.map((value, at) => value - first[at]!));
    return change <= ROUNDING[strip.rig.subject.format] * level * width;
  }

  async function choosePositions(): Promise<Position[] | undefined> {
    // A convolution, which most slow filters are, is known by its first frame.
    const trial = [0, 1, 2 * Math.round(0.19 * travel) + 1];
    if (!await take(trial)) return undefined;
    if (trial.every(repeats)) return trial.map((offset) => ({ offset, weight: 1 / 3 }));
    const periods = range(Math.log2(travel)).map((power) => 2 << power);
    if (!await take(periods)) return undefined;
    const period = periods[periods.findLastIndex((offset) => !repeats(offset)) + 1];
    return period ? overPeriod(period) : overAnyPeriod(travel);
  }

  const positions = await choosePositions();
  if (!positions || !await take(positions.map(({ offset }) => offset))) return undefined;
  return new Responses(
    { width, reach },
    positions.map(({ offset, weight }) => (
      { weight, values: movedBack(offset).map((value) => value / level) }
    )),
  );
}

function light(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + Math.abs(value), 0);
}
