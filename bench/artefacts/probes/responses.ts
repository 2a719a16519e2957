import { range } from "../../../support/numbers.ts";

/** A bar's blurred image at one position, for a bar of brightness 1. */
export interface Response {
  /** From `reach` pixels before the bar to as many after it. */
  values: number[];
  /** Its share of the average over positions. */
  weight: number;
}

/**
 * What a filter makes of one bar, wherever it lies. Their mean is the bar convolved with the
 * position-averaged impulse response, Kraus's ψ̄, so the bar's own part can be taken out exactly.
 */
export class Responses {
  /** The response, averaged over positions. */
  readonly mean: number[];
  /** Light out over light in. */
  readonly gain: number;
  /** The least value of each pixel over all positions. */
  readonly #low: number[];
  /** The greatest value of each pixel over all positions. */
  readonly #high: number[];

  constructor(readonly bar: { width: number; reach: number }, readonly each: readonly Response[]) {
    const places = range(bar.width + 2 * bar.reach);
    this.mean = places.map((index) => this.average((values) => values[index]!));
    this.gain = this.mean.reduce((a, b) => a + b) / bar.width;
    this.#low = places.map((index) => Math.min(...each.map(({ values }) => values[index]!)));
    this.#high = places.map((index) => Math.max(...each.map(({ values }) => values[index]!)));
  }

  /** The mean of a figure over the positions. */
  average(figure: (values: number[]) => number): number {
    return this.each.reduce((sum, { values, weight }) => sum + weight * figure(values), 0);
  }

  /** The centroid of ψ̄, in pixels. */
  get shift(): number {
    return this.#moment((x) => x);
  }

  /** The variance of ψ̄ about its centroid, in pixels². */
  get variance(): number {
    return this.#moment((x) => x * x) - this.shift ** 2 - (this.bar.width ** 2 - 1) / 12;
  }

  /** The most that any pixel changes as the bar moves, as a share of its brightness. */
  get flicker(): number {
    return Math.max(...this.#high.map((high, index) => high - this.#low[index]!)) / this.gain;
  }

  /**
   * How far another output, of a bar of brightness 1 from `start`, lies outside the range of these,
   * as a share of its brightness. It is compared up to `within` pixels from the bar.
   */
  excess(output: readonly number[], start: number, within = this.bar.reach): number {
    const { width, reach } = this.bar;
    const excesses = range(width + 2 * within).map((step) => {
      const value = output[start - within + step];
      const index = reach - within + step;
      return value === undefined
        ? 0
        : Math.max(this.#low[index]! - value, value - this.#high[index]!);
    });
    return Math.max(0, ...excesses) / this.gain;
  }

  /** The mean of a function of the distance from the bar's middle, weighted by light. */
  #moment(term: (x: number) => number): number {
    const middle = (this.mean.length - 1) / 2;
    const sum = this.mean.reduce((total, value, index) => total + value * term(index - middle), 0);
    return sum / (this.gain * this.bar.width);
  }
}
