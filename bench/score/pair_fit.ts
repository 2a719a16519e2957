import { Matrix, solve } from "ml-matrix";
import { MAX_SIGMA } from "../../filters/filter.ts";
import type { Border } from "../../image/border.ts";
import { decodeSrgb, encodeSrgb } from "../../image/color.ts";
import type { Image } from "../../image/image.ts";
import { clamp } from "../../support/numbers.ts";
import { blurAt, type Grid, type Kernel2d, type Plane } from "./sampled_blur.ts";
import { fitTint, meanSquare, residualsOf, tinted } from "./tint.ts";

/** One explanation of a pair, and its mean squared error. */
export interface Fit {
  kernel: Kernel2d;
  border: Border;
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

/** The index of the alpha channel. */
export const ALPHA = 3;

/** Which values a tint was applied to, if there is one. Only a blur of light has a tint of light. */
export type Tinting = "none" | "stored" | "light";

/** One channel of a pair, in one colour space. Errors are taken in the file's own values. */
export class PairFit {
  readonly #input: Plane;
  readonly #blurred: Plane;

  private constructor(
    input: Plane,
    blurred: Plane,
    readonly linear: boolean,
    readonly tinting: Tinting,
  ) {
    this.#input = input;
    this.#blurred = blurred;
  }

  /** A pair with no tint. */
  static of(input: Image, blurred: Image, channel: number, linear: boolean): PairFit {
    const plane = (image: Image): Plane => planeOf(image, channel, linear);
    return new PairFit(plane(input), plane(blurred), linear, "none");
  }

  /** The same pair, where each kernel is judged under the tint that suits it best. */
  withTinting(tinting: Tinting): PairFit {
    return new PairFit(this.#input, this.#blurred, this.linear, tinting);
  }

  #inFileValues(values: number[]): number[] {
    return this.linear ? values.map(encodeSrgb) : values;
  }

  #blurredAt({ columns, rows }: Grid): number[] {
    const { width, values } = this.#blurred;
    const samples: number[] = [];
    for (const x of columns) for (const y of rows) samples.push(values[y * width + x]!);
    return samples;
  }

  /** The blurred image on a grid. */
  observed(grid: Grid): number[] {
    return this.#inFileValues(this.#blurredAt(grid));
  }

  /** The input under a kernel and no tint, on a grid. */
  model(grid: Grid, kernel: Kernel2d, border: Border): number[] {
    return this.#inFileValues([...blurAt(this.#input, grid, kernel, border)]);
  }

  /** The input under a kernel and any tint, less the blurred image, on a grid. */
  residuals(grid: Grid, kernel: Kernel2d, border: Border): number[] {
    const observed = this.observed(grid);
    let model = [...blurAt(this.#input, grid, kernel, border)];
    if (this.tinting === "light") model = tinted(model, fitTint(model, this.#blurredAt(grid)));
    model = this.#inFileValues(model);
    if (this.tinting === "stored") model = tinted(model, fitTint(model, observed));
    return residualsOf(model, observed);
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
    return { kernel, border, error: meanSquare(residuals) };
  }
}

/** One channel of a premultiplied image, decoded from sRGB if `linear`. */
function planeOf({ width, height, data }: Image, channel: number, linear: boolean): Plane {
  const values = new Float32Array(width * height);
  for (let pixel = 0; pixel < values.length; pixel++) {
    const value = data[4 * pixel + channel]!;
    const alpha = data[4 * pixel + ALPHA]!;
    values[pixel] = linear && alpha > 0 ? alpha * decodeSrgb(value / alpha) : value;
  }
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
