import { type Candidate, passReach, type Taps } from "../search/candidate.ts";
import type { SpatialObjective } from "./objective.ts";

/** A response, which is zero outside the square of `radius`. */
interface Canvas {
  values: Float64Array;
  radius: number;
}

/** The weighted squared error of an impulse response over pixels, and its gradient. */
export class SpatialError {
  readonly #side: number;
  readonly #middle: number;
  readonly #targetSquares: number;
  readonly #canvases: Canvas[] = [];

  constructor(readonly objective: SpatialObjective) {
    const { reach, target, weights } = objective;
    this.#side = 2 * reach + 1;
    this.#middle = reach * this.#side + reach;
    this.#targetSquares = target.reduce((sum, value, at) => sum + weights[at]! * value * value, 0);
  }

  /** A candidate's error. Fills `gradient`, shaped as the candidate is, if it is given. */
  squares(candidate: Candidate, gradient?: Candidate): number {
    // Narrow passes first keep the response small for longest.
    const order = [...candidate.keys()].sort((a, b) =>
      passReach(candidate[a]!) - passReach(candidate[b]!)
    );
    const responses = [this.#blank(0, 0)];
    responses[0]!.values[this.#middle] = 1;
    for (const pass of order) {
      const from = responses.at(-1)!;
      const to = this.#blank(responses.length, from.radius + passReach(candidate[pass]!));
      this.#spread(from, to.values, candidate[pass]!);
      responses.push(to);
    }

    const { target, weights } = this.objective;
    const { values, radius } = responses.at(-1)!;
    let sum = this.#targetSquares;
    for (let y = -radius; y <= radius; y++) {
      const row = this.#middle + y * this.#side;
      for (let at = row - radius; at <= row + radius; at++) {
        const value = values[at]!;
        sum += weights[at]! * value * (value - 2 * target[at]!);
        values[at] = 2 * weights[at]! * (value - target[at]!);
      }
    }
    if (!gradient) return sum;
    // Reverse-mode differentiation: the slope with respect to each response in turn, from the last.
    let slopes = values;
    for (let step = order.length - 1; step >= 0; step--) {
      const pass = order[step]!;
      const from = responses[step]!;
      const earlier = this.#blank(order.length + 1 + step % 2, from.radius).values;
      this.#pullBack(from, slopes, earlier, candidate[pass]!, gradient[pass]!);
      slopes = earlier;
    }
    return sum;
  }

  /** One of the canvases that are kept between calls, cleared. */
  #blank(index: number, radius: number): Canvas {
    const canvas = this.#canvases[index] ??= { values: new Float64Array(this.#side ** 2), radius };
    // A row further each way, which `#spread` reads.
    const rows = Math.max(canvas.radius, radius) + 1.5;
    const span = Math.ceil(rows * this.#side);
    canvas.values.fill(0, Math.max(0, this.#middle - span), this.#middle + span);
    canvas.radius = radius;
    return canvas;
  }

  /** Adds to `to` the response that a pass makes of the one before it. */
  #spread({ values: from, radius }: Canvas, to: Float64Array, taps: Taps): void {
    const side = this.#side;
    const middle = this.#middle;
    for (let tap = 0; tap < taps.length; tap += 3) {
      const left = Math.floor(taps[tap]!);
      const top = Math.floor(taps[tap + 1]!);
      const across = taps[tap]! - left;
      const down = taps[tap + 1]! - top;
      const thisRowWeight = taps[tap + 2]! * (1 - down);
      const rowAboveWeight = taps[tap + 2]! * down;
      const shift = (top * side + left) | 0;
      for (let y = -radius; y <= radius + 1; y++) {
        const row = middle + y * side;
        let previous = 0;
        for (let at = row - radius, end = row + radius + 1; at <= end; at++) {
          const column = thisRowWeight * from[at]! + rowAboveWeight * from[at - side]!;
          to[at + shift]! += column + across * (previous - column);
          previous = column;
        }
      }
    }
  }

  /** From the slopes of a pass's output, fills its taps' gradient and its input's slopes. */
  #pullBack(
    { values: from, radius }: Canvas,
    slopes: Float64Array,
    earlier: Float64Array,
    taps: Taps,
    gradient: Taps,
  ): void {
    const side = this.#side;
    const middle = this.#middle;
    for (let tap = 0; tap < taps.length; tap += 3) {
      const left = Math.floor(taps[tap]!);
      const top = Math.floor(taps[tap + 1]!);
      const across = taps[tap]! - left;
      const down = taps[tap + 1]! - top;
      const weight = taps[tap + 2]!;
      const shift = (top * side + left) | 0;
      let byX = 0;
      let byY = 0;
      let byWeight = 0;
      for (let y = -radius; y <= radius; y++) {
        const start = middle + y * side - radius;
        let rise = slopes[start + shift + side]! - slopes[start + shift]!;
        let column = slopes[start + shift]! + down * rise;
        for (let at = start, end = start + 2 * radius; at <= end; at++) {
          const upper = slopes[at + shift + 1]!;
          const nextRise = slopes[at + shift + 1 + side]! - upper;
          const nextColumn = upper + down * nextRise;
          const sample = column + across * (nextColumn - column);
          const value = from[at]!;
          earlier[at]! += weight * sample;
          byWeight += value * sample;
          byX += value * (nextColumn - column);
          byY += value * (rise + across * (nextRise - rise));
          rise = nextRise;
          column = nextColumn;
        }
      }
      gradient[tap] = weight * byX;
      gradient[tap + 1] = weight * byY;
      gradient[tap + 2] = byWeight;
    }
  }
}
