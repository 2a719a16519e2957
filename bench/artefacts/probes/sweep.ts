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
  /** The share of a response's light that may lie beyond the layout's reach. */
  maxStray?: number;
  /** A sweep of this bar on another strip, which is reused if this strip begins alike. */
  earlier?: Sweep;
}

/** A bar's responses at each of its positions. */
export interface Sweep {
  responses: Responses;
  /** The responses of the first frame, end to end, by which a like strip is known. */
  trial: number[];
}

/** The responses to a bar, or nothing if they do not end within the layout's reach. */
export async function sweep(
  strip: Strip,
  { reach, travel }: Layout,
  { width, level, maxStray = MAX_STRAY, earlier }: SweepOptions,
): Promise<Sweep | undefined> {
  const bar = new MovingBar(strip, { width, level, reach, maxStray });
  // The last is odd, and near the golden section, so that no grid lines up with it.
  const trialOffsets = [0, 1, 2 * Math.round(0.19 * travel) + 1];
  if (!await bar.blurAt(trialOffsets)) return undefined;
  const trial = trialOffsets.flatMap((offset) => bar.responseAt(offset));
  // Most filters treat both axes and all sizes alike.
  if (earlier && distance(trial, earlier.trial) <= SAME_STRIP * width * trialOffsets.length) {
    return earlier;
  }

  const positions = await choosePositions(bar, trialOffsets, travel);
  if (!positions) return undefined;
  if (!await bar.blurAt(positions.map(({ offset }) => offset))) return undefined;
  const each = positions.map(({ offset, weight }) => ({ weight, values: bar.responseAt(offset) }));
  return { responses: new Responses({ width, reach }, each), trial };
}

/** Positions that cover the period of the filter's grid, or nothing if a response strays. */
async function choosePositions(
  bar: MovingBar,
  trialOffsets: number[],
  travel: number,
): Promise<Position[] | undefined> {
  // A convolution, which most slow filters are, is known by its first frame.
  if (trialOffsets.every((offset) => bar.repeatsAt(offset))) {
    return trialOffsets.map((offset) => ({ offset, weight: 1 / trialOffsets.length }));
  }
  const periods = range(Math.log2(travel)).map((power) => 2 << power);
  if (!await bar.blurAt(periods)) return undefined;
  const lastThatDiffers = periods.findLastIndex((offset) => !bar.repeatsAt(offset));
  const period = periods[lastThatDiffers + 1];
  return period ? overPeriod(period) : overAnyPeriod(travel);
}

/** One bar on one strip, with its blurred image at each offset that has been tried. */
class MovingBar {
  readonly #outputs = new Map<number, number[]>();
  /** What the filter makes of a black strip in each colour channel, once that matters. */
  #black?: number[][];

  constructor(
    readonly strip: Strip,
    readonly bar: { width: number; level: number; reach: number; maxStray: number },
  ) {}

  /** Blurs the bar at each offset that is new, and says whether all their light is within reach. */
  async blurAt(offsets: readonly number[]): Promise<boolean> {
    const { strip, bar: { width, level, reach, maxStray } } = this;
    const fresh = offsets.filter((offset) => !this.#outputs.has(offset));
    const blurred = await strip.blur(fresh.map((offset) => barAt(reach + offset, width, level)));
    fresh.forEach((offset, index) => this.#outputs.set(offset, blurred[index]!));
    // Light far from the bar may be dither or a raised black, which a black image has too.
    if (!this.#black && fresh.some((offset) => this.#strayAt(offset) > MAX_STRAY)) {
      const black = () => 0;
      this.#black = await strip.blur([black, black, black]);
    }
    if (this.#black) {
      for (const [index, offset] of fresh.entries()) {
        const floor = this.#black[index % 3]!;
        this.#outputs.set(offset, blurred[index]!.map((value, x) => value - floor[x]!));
      }
    }
    return fresh.every((offset) => this.#strayAt(offset) <= maxStray);
  }

  /** The output within reach of the bar at an offset, as if the bar's brightness were 1. */
  responseAt(offset: number): number[] {
    const { width, level, reach } = this.bar;
    const withinReach = this.#outputs.get(offset)!.slice(offset, offset + width + 2 * reach);
    return withinReach.map((value) => value / level);
  }

  /** Whether the response at an offset is the one at 0, but for the format's rounding. */
  repeatsAt(offset: number): boolean {
    const { rounding } = FORMAT_FACTS[this.strip.prober.subject.format];
    return distance(this.responseAt(0), this.responseAt(offset)) <= rounding * this.bar.width;
  }

  /** The share of the bar's light that lands out of reach. */
  #strayAt(offset: number): number {
    const { width, level } = this.bar;
    return (light(this.#outputs.get(offset)!) / level - light(this.responseAt(offset))) / width;
  }
}

/** The sum of absolute differences. */
function distance(a: readonly number[], b: readonly number[]): number {
  return light(a.map((value, index) => value - b[index]!));
}

/** The sum of absolute values. */
function light(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + Math.abs(value), 0);
}
