import { Matrix, solve } from "ml-matrix";
import { MAX_SIGMA } from "../../filters/filter.ts";
import type { Border } from "../../image/border.ts";
import { decodeSrgb, encodeSrgb } from "../../image/color.ts";
import type { Image } from "../../image/image.ts";
import { clamp } from "../../support/numbers.ts";
import { blurAt, type Grid, type Kernel2d, type Plane } from "./sampled_blur.ts";

/** One explanation of a pair, and its mean squared error. */
export interface Fit {
  kernel: Kernel2d;
  border: Border;
  linear: boolean;
  error: number;
}

/** One channel of a pair, in one colour space. Errors are taken in the file's own values. */
export class PairFit {
  readonly #input: Plane;
  readonly #blurred: Plane;
  readonly #seen: (value: number) => number;

  constructor(input: Image, blurred: Image, channel: number, readonly linear: boolean) {
    this.#seen = linear ? encodeSrgb : Number;
    [this.#input, this.#blurred] = [input, blurred].map(({ width, height, data }) => {
      const values = new Float32Array(width * height).map((_, at) => {
        const value = data[4 * at + channel]!;
        const alpha = data[4 * at + 3]!;
        return linear && alpha > 0 ? alpha * decodeSrgb(value / alpha) : value;
      });
      return { width, height, values };
    }) as [Plane, Plane];
  }

  /** The blurred image on a grid. */
  observed({ columns, rows }: Grid): number[] {
    return columns.flatMap((x) =>
      rows.map((y) => this.#seen(this.#blurred.values[y * this.#blurred.width + x]!))
    );
  }

  residuals(grid: Grid, kernel: Kernel2d, border: Border): number[] {
    const model = blurAt(this.#input, grid, kernel, border);
    return this.observed(grid).map((value, at) => this.#seen(model[at]!) - value);
  }

  errorOf(grid: Grid, kernel: Kernel2d, border: Border): number {
    return meanSquare(this.residuals(grid, kernel, border));
  }

  /** Levenberg-Marquardt steps on the parts of the kernel that are `free`. */
  refine(grid: Grid, start: Kernel2d, border: Border, free: readonly number[]): Fit {
    let kernel = start;
    let residuals = this.residuals(grid, start, border);
    let damping = 1e-4;
    for (let step = 0; step < 12; step++) {
      const units = free.map((part) => kernel[part % 2]!);
      const moved = (by: number[]): Kernel2d =>
        kernel.map((value, part) => {
          const change = free.includes(part) ? clamp(by[free.indexOf(part)]!, -0.7, 0.7) : 0;
          return part > 1
            ? value + change * kernel[part % 2]!
            : change
            ? clamp(value * Math.exp(change), 0.15, 2 * MAX_SIGMA)
            : value;
        }) as Kernel2d;
      const slopes = new Matrix(
        units.map((_, n) =>
          this.residuals(grid, moved(units.map((_, m) => m === n ? 1e-3 : 0)), border).map((
            value,
            at,
          ) => (value - residuals[at]!) / 1e-3)
        ),
      );
      const normal = slopes.mmul(slopes.transpose());
      const before = meanSquare(residuals);
      for (let tries = 0; tries < 4; tries++, damping *= 30) {
        const damped = Matrix.add(
          normal,
          Matrix.eye(free.length).mul(damping * normal.trace() + 1e-30),
        );
        const next = moved(
          solve(damped, slopes.mmul(Matrix.columnVector(residuals)).neg()).to1DArray(),
        );
        const tried = this.residuals(grid, next, border);
        if (!(meanSquare(tried) < before)) continue;
        [kernel, residuals, damping] = [next, tried, damping / 30];
        break;
      }
      if (meanSquare(residuals) > 0.998 * before) break;
    }
    return { kernel, border, linear: this.linear, error: meanSquare(residuals) };
  }
}

/** The mean of some values' squares. */
export function meanSquare(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value * value, 0) / values.length;
}
