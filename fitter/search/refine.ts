/**
 * Gradient refinement of offsets and weights, by L-BFGS (Liu and Nocedal 1989). A gradient costs
 * about three evaluations however many taps there are, where a Jacobian costs one for each.
 *
 * @module
 */
import { clamp } from "../../support/numbers.ts";
import type { Scorer } from "../loss/scorer.ts";
import { type Candidate, gainOf, normalised, scaled, type Scored, weightOf } from "./candidate.ts";
import { descend } from "./lbfgs.ts";

/** Descends from `start` for at most `steps` steps, or until `deadline` on the `Date.now()` clock. */
export function refine(scorer: Scorer, start: Candidate, steps: number, deadline: number): Scored {
  const { drift } = scorer.objective;
  // The barrier is kept to by holding the gain, which makes the problem smooth.
  const gain = drift < 1e-6 ? 1 : clamp(gainOf(start), 1 - drift, 1 + drift);
  // The first pass carries all the gain.
  const balanced = start.map((taps, pass) => scaled(normalised(taps), 1, pass === 0 ? gain : 1));
  // The descent sees each offset and weight as a multiple of its unit.
  const units = Float64Array.from(balanced.flatMap(unitsOf));
  const values = Float64Array.from(balanced.flatMap((taps) => [...taps]));
  const firstPoint = values.map((value, at) => value / units[at]!);

  function candidateAt(point: Float64Array): Candidate {
    return shapedLike(start, point.map((value, at) => value * units[at]!));
  }

  /** The logarithm keeps steps alike as the error falls by orders of magnitude. */
  function logErrorAt(point: Float64Array, slopes: Float64Array): number {
    const gradient = shapedLike(start, slopes);
    const squares = Math.max(scorer.squares(candidateAt(point), gradient), 1e-30);
    const isGainFree = drift === Infinity;
    for (const taps of isGainFree ? gradient.slice(1) : gradient) holdGain(taps);
    for (let at = 0; at < slopes.length; at++) slopes[at]! *= units[at]! / squares;
    return Math.log(squares);
  }

  const best = descend(logErrorAt, firstPoint, { steps, deadline });
  const candidate = candidateAt(best).map((taps) => taps.slice());
  return { candidate, loss: scorer.loss(candidate) };
}

/** Steps of these sizes change the response about equally. */
function unitsOf(taps: Float64Array): number[] {
  const count = taps.length / 3;
  const squaredOffsets = taps.reduce((sum, value, at) => at % 3 < 2 ? sum + value * value : sum, 0);
  const spread = Math.sqrt(squaredOffsets / count);
  const spacing = Math.max(0.5, 2 * spread / Math.sqrt(count));
  return Array.from(taps, (_, at) => (at % 3 < 2 ? spacing : 1 / count) * Math.sqrt(count));
}

/** Views of `values`, one for each pass of `candidate` and as long. */
function shapedLike(candidate: Candidate, values: Float64Array): Candidate {
  let end = 0;
  return candidate.map(({ length }) => {
    end += length;
    return values.subarray(end - length, end);
  });
}

/** Takes from a pass's gradient the part that would change the sum of its weights. */
function holdGain(gradient: Float64Array): void {
  const mean = weightOf(gradient) / (gradient.length / 3);
  for (let at = 2; at < gradient.length; at += 3) gradient[at]! -= mean;
}
