import { dot } from "../filters/vectors.ts";

/** A step is the last if it gains less than this share of the error left, or of the first error. */
const TOLERANCE = { left: 1e-5, first: 1e-14 };
const MAX_STEPS = 300;

/** A matrix, as the function that multiplies a vector by it. */
export type Operator = (vector: Float64Array) => Float64Array;

/** Solves `multiply(x) = right`, the normal equations of a fit with `firstError` at x = 0. */
export function conjugateGradients(
  right: Float64Array,
  firstError: number,
  { multiply, precondition }: { multiply: Operator; precondition: Operator },
): Float64Array {
  const solution = right.map(() => 0);
  const residual = right.slice();
  let direction = solution.slice();
  let previousSlope = Infinity;
  let error = firstError;
  for (let step = 0; step < MAX_STEPS; step++) {
    const whitened = precondition(residual);
    const slope = dot(residual, whitened);
    if (slope <= 0) break;
    direction = direction.map((value, n) => whitened[n]! + value * slope / previousSlope);
    const product = multiply(direction);
    const length = slope / dot(direction, product);
    direction.forEach((value, n) => solution[n]! += length * value);
    product.forEach((value, n) => residual[n]! -= length * value);
    previousSlope = slope;
    error -= length * slope;
    if (length * slope < TOLERANCE.left * error + TOLERANCE.first * firstError) break;
  }
  return solution;
}
