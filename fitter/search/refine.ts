/**
 * Gradient refinement of offsets and weights, by L-BFGS (Liu and Nocedal 1989). A gradient costs
 * about three evaluations however many taps there are, where a Jacobian costs one for each.
 *
 * @module
 */
import { clamp } from "../../support/numbers.ts";
import { addScaled, dot } from "../../filters/vectors.ts";
import type { Scorer } from "../loss/scorer.ts";
import { type Candidate, gainOf, normalised, scaled, type Scored, weightOf } from "./candidate.ts";

const MEMORY = 24;
const MAX_HALVINGS = 12;

/** Descends from `start` for at most `steps` steps, or until `deadline` on the `Date.now()` clock. */
export function refine(scorer: Scorer, start: Candidate, steps: number, deadline: number): Scored {
  const { drift } = scorer.objective;
  // The barrier is kept to by holding the gain, which makes the problem smooth.
  const gain = drift < 1e-6 ? 1 : clamp(gainOf(start), 1 - drift, 1 + drift);
  const even = start.map((taps, pass) => scaled(normalised(taps), 1, pass === 0 ? gain : 1));
  const units = Float64Array.from(even.flatMap(unitsOf));
  const split = (values: Float64Array): Candidate => {
    let at = 0;
    return start.map(({ length }) => values.subarray(at, at += length));
  };
  const candidateAt = (point: Float64Array): Candidate =>
    split(point.map((value, at) => value * units[at]!));

  const best = descend(
    (point, slopes) => {
      const gradient = split(slopes);
      const squares = scorer.squares(candidateAt(point), gradient);
      for (const taps of gradient.slice(drift === Infinity ? 1 : 0)) {
        const mean = weightOf(taps) / (taps.length / 3);
        for (let at = 2; at < taps.length; at += 3) taps[at]! -= mean;
      }
      // The logarithm keeps steps alike as the error falls by orders of magnitude.
      const floored = Math.max(squares, 1e-30);
      for (let at = 0; at < slopes.length; at++) slopes[at]! *= units[at]! / floored;
      return Math.log(floored);
    },
    Float64Array.from(even.flatMap((taps) => [...taps]), (value, at) => value / units[at]!),
    steps,
    deadline,
  );
  const candidate = candidateAt(best).map((taps) => taps.slice());
  return { candidate, loss: scorer.loss(candidate) };
}

/** Steps of these sizes change the response about equally. */
function unitsOf(taps: Float64Array): number[] {
  const count = taps.length / 3;
  const spread = Math.sqrt(taps.reduce((sum, d, at) => at % 3 < 2 ? sum + d * d : sum, 0) / count);
  const spacing = Math.max(0.5, 2 * spread / Math.sqrt(count));
  return Array.from(taps, (_, at) => (at % 3 < 2 ? spacing : 1 / count) * Math.sqrt(count));
}

function descend(
  valueAt: (point: Float64Array, slopes: Float64Array) => number,
  point: Float64Array,
  steps: number,
  deadline: number,
): Float64Array {
  let slopes = new Float64Array(point.length);
  let value = valueAt(point, slopes);
  const history: { moved: Float64Array; turned: Float64Array; curvature: number }[] = [];
  for (let step = 0; step < steps && Number.isFinite(value) && Date.now() < deadline; step++) {
    const direction = slopes.map((slope) => -slope);
    const shares = history.map(({ moved, turned, curvature }) => {
      const share = dot(moved, direction) / curvature;
      addScaled(direction, turned, -share);
      return share;
    });
    const last = history[0];
    const size = last
      ? last.curvature / dot(last.turned, last.turned)
      : 0.02 / Math.sqrt(dot(slopes, slopes));
    addScaled(direction, direction, size - 1);
    for (let index = history.length - 1; index >= 0; index--) {
      const { moved, turned, curvature } = history[index]!;
      addScaled(direction, moved, shares[index]! - dot(turned, direction) / curvature);
    }

    const nextSlopes = new Float64Array(point.length);
    let next = point;
    let nextValue = value;
    let halvings = 0;
    for (; halvings < MAX_HALVINGS; halvings++, addScaled(direction, direction, -0.6)) {
      addScaled(next = point.slice(), direction, 1);
      nextValue = valueAt(next, nextSlopes);
      if (nextValue < value + 1e-4 * dot(slopes, direction)) break;
    }
    // A bilinear tap has a kink at every whole offset, where old curvature misleads.
    if (halvings === MAX_HALVINGS || value - nextValue < 1e-7) {
      if (history.splice(0).length <= 1) break;
      continue;
    }
    const turned = nextSlopes.map((slope, at) => slope - slopes[at]!);
    const curvature = dot(direction, turned);
    if (curvature > 0) history.unshift({ moved: direction, turned, curvature });
    history.splice(MEMORY);
    [point, value, slopes] = [next, nextValue, nextSlopes];
  }
  return point;
}
