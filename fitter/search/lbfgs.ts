/**
 * Minimisation by L-BFGS (Liu and Nocedal 1989), with a backtracking line search.
 *
 * @module
 */
import { addScaled, dot } from "../../filters/vectors.ts";

/** How many steps the estimate of curvature remembers. */
const MEMORY = 24;
/** The length of a step that has no curvature to go by. */
const FIRST_STEP = 0.02;
const MAX_BACKTRACKS = 12;
/** The share of its length that a step loses each time that it is refused. */
const BACKTRACK_SHARE = 0.6;
/** Armijo's condition: a step must gain this share of what the gradient promises. */
const SUFFICIENT_DECREASE = 1e-4;
/** A step that gains less than this has stalled. */
const MIN_GAIN = 1e-7;

/** Gives a function's value at a point, and fills `gradient`. */
export type Differentiable = (point: Float64Array, gradient: Float64Array) => number;

interface Evaluated {
  point: Float64Array;
  value: number;
  gradient: Float64Array;
}

/** A past step, what it did to the gradient, and the dot product of the two. */
interface Correction {
  step: Float64Array;
  gradientChange: Float64Array;
  curvature: number;
}

/** The lowest point found in at most `steps` steps, or by `deadline` on the `Date.now()` clock. */
export function descend(
  valueAt: Differentiable,
  start: Float64Array,
  { steps, deadline }: { steps: number; deadline: number },
): Float64Array {
  let current = evaluate(valueAt, start);
  let history: Correction[] = [];
  for (let count = 0; count < steps; count++) {
    if (!Number.isFinite(current.value) || Date.now() >= deadline) break;
    const step = proposeStep(current.gradient, history);
    const next = backtrack(valueAt, current, step);
    if (!next || current.value - next.value < MIN_GAIN) {
      // A bilinear tap has a kink at every whole offset, where old curvature misleads.
      if (history.length <= 1) break;
      history = [];
      continue;
    }
    const gradientChange = next.gradient.map((slope, index) => slope - current.gradient[index]!);
    const curvature = dot(step, gradientChange);
    if (curvature > 0) history = [{ step, gradientChange, curvature }, ...history].slice(0, MEMORY);
    current = next;
  }
  return current.point;
}

function evaluate(valueAt: Differentiable, point: Float64Array): Evaluated {
  const gradient = new Float64Array(point.length);
  return { point, value: valueAt(point, gradient), gradient };
}

/** The quasi-Newton step, by the two-loop recursion. `history` runs from the newest. */
function proposeStep(gradient: Float64Array, history: readonly Correction[]): Float64Array {
  const direction = gradient.map((slope) => -slope);
  const shares: number[] = [];
  for (const { step, gradientChange, curvature } of history) {
    const share = dot(step, direction) / curvature;
    addScaled(direction, gradientChange, -share);
    shares.push(share);
  }
  const newest = history[0];
  const scale = newest
    ? newest.curvature / dot(newest.gradientChange, newest.gradientChange)
    : FIRST_STEP / Math.sqrt(dot(gradient, gradient));
  addScaled(direction, direction, scale - 1);
  for (let index = history.length - 1; index >= 0; index--) {
    const { step, gradientChange, curvature } = history[index]!;
    addScaled(direction, step, shares[index]! - dot(gradientChange, direction) / curvature);
  }
  return direction;
}

/** Shortens `step` in place until it gains enough, and gives where it leads, if it ever does. */
function backtrack(
  valueAt: Differentiable,
  from: Evaluated,
  step: Float64Array,
): Evaluated | undefined {
  for (let attempt = 0; attempt < MAX_BACKTRACKS; attempt++) {
    const point = from.point.slice();
    addScaled(point, step, 1);
    const next = evaluate(valueAt, point);
    if (next.value < from.value + SUFFICIENT_DECREASE * dot(from.gradient, step)) return next;
    addScaled(step, step, -BACKTRACK_SHARE);
  }
  return undefined;
}
