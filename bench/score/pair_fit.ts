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

/** One of a kernel's four numbers. */
export type KernelPart = keyof Kernel2d;

/** The narrowest σ that is tried, which blurs nothing. */
export const MIN_SIGMA = 0.15;

const MAX_STEPS = 12;
/** A step that leaves more than this share of the error is the last. */
const CONVERGED = 0.998;
const FIRST_DAMPING = 1e-4;
/** What the damping is multiplied by after a step that does not help. */
const DAMPING_GROWTH = 30;
const TRIES_PER_STEP = 4;
/** The largest change in one step: of the logarithm of a σ, or of a shift in σ. */
const MAX_CHANGE = 0.7;
/** The change over which slopes are taken. */
const DIFFERENCE_STEP = 1e-3;

/** One channel of a pair, in one colour space. Errors are taken in the file's own values. */
export class PairFit {
  readonly #input: Plane;
  readonly #blurred: Plane;

  constructor(input: Image, blurred: Image, channel: number, readonly linear: boolean) {
    this.#input = planeOf(input, channel, linear);
    this.#blurred = planeOf(blurred, channel, linear);
  }

  #inFileValues(value: number): number {
    return this.linear ? encodeSrgb(value) : value;
  }

  /** The blurred image on a grid. */
  observed({ columns, rows }: Grid): number[] {
    const { width, values } = this.#blurred;
    return columns.flatMap((x) => rows.map((y) => this.#inFileValues(values[y * width + x]!)));
  }

  /** The input under a kernel, less the blurred image, on a grid. */
  residuals(grid: Grid, kernel: Kernel2d, border: Border): number[] {
    const model = blurAt(this.#input, grid, kernel, border);
    return this.observed(grid).map((value, i) => this.#inFileValues(model[i]!) - value);
  }

  /** The mean square of the residuals. */
  errorOf(grid: Grid, kernel: Kernel2d, border: Border): number {
    return meanSquare(this.residuals(grid, kernel, border));
  }

  /** Levenberg-Marquardt steps on the parts of the kernel that are `free`. */
  refine(grid: Grid, start: Kernel2d, border: Border, free: readonly KernelPart[]): Fit {
    let kernel = start;
    let residuals = this.residuals(grid, start, border);
    let damping = FIRST_DAMPING;
    for (let step = 0; step < MAX_STEPS; step++) {
      const errorBefore = meanSquare(residuals);
      const slopes = new Matrix(free.map((part) => {
        const nudged = this.residuals(grid, moved(kernel, { [part]: DIFFERENCE_STEP }), border);
        return nudged.map((value, i) => (value - residuals[i]!) / DIFFERENCE_STEP);
      }));
      for (let tries = 0; tries < TRIES_PER_STEP; tries++) {
        const changes = dampedStep(slopes, residuals, damping);
        const next = moved(kernel, Object.fromEntries(free.map((part, n) => [part, changes[n]])));
        const nextResiduals = this.residuals(grid, next, border);
        if (meanSquare(nextResiduals) < errorBefore) {
          kernel = next;
          residuals = nextResiduals;
          damping /= DAMPING_GROWTH;
          break;
        }
        damping *= DAMPING_GROWTH;
      }
      if (meanSquare(residuals) > CONVERGED * errorBefore) break;
    }
    return { kernel, border, linear: this.linear, error: meanSquare(residuals) };
  }
}

/** One channel of a premultiplied image, decoded from sRGB if `linear`. */
function planeOf({ width, height, data }: Image, channel: number, linear: boolean): Plane {
  const values = new Float32Array(width * height).map((_, pixel) => {
    const value = data[4 * pixel + channel]!;
    const alpha = data[4 * pixel + 3]!;
    return linear && alpha > 0 ? alpha * decodeSrgb(value / alpha) : value;
  });
  return { width, height, values };
}

/** Solves the damped normal equations. `slopes` has a row for each free part, as the result has a change. */
function dampedStep(slopes: Matrix, residuals: number[], damping: number): number[] {
  const normal = slopes.mmul(slopes.transpose());
  // The tiny constant keeps the equations solvable where every slope is zero.
  const ridge = Matrix.eye(slopes.rows).mul(damping * normal.trace() + 1e-30);
  const descent = slopes.mmul(Matrix.columnVector(residuals)).neg();
  return solve(Matrix.add(normal, ridge), descent).to1DArray();
}

/** A kernel after a step. A σ changes by its logarithm, and a shift in units of its axis's σ. */
function moved(kernel: Kernel2d, changes: Partial<Kernel2d>): Kernel2d {
  const changeOf = (part: KernelPart): number => clamp(changes[part] ?? 0, -MAX_CHANGE, MAX_CHANGE);
  return {
    sigmaX: scaledSigma(kernel.sigmaX, changeOf("sigmaX")),
    sigmaY: scaledSigma(kernel.sigmaY, changeOf("sigmaY")),
    shiftX: kernel.shiftX + changeOf("shiftX") * kernel.sigmaX,
    shiftY: kernel.shiftY + changeOf("shiftY") * kernel.sigmaY,
  };
}

function scaledSigma(sigma: number, logChange: number): number {
  if (!logChange) return sigma;
  return clamp(sigma * Math.exp(logChange), MIN_SIGMA, 2 * MAX_SIGMA);
}

/** The mean of some values' squares. */
export function meanSquare(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value * value, 0) / values.length;
}
