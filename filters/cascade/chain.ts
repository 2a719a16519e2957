/**
 * The steps that a cascade is built from. Each resamples by a whole factor with the same taps along
 * both axes, so a chain can be analysed in one dimension.
 *
 * @module
 */
import { clamp, range } from "../../support/numbers.ts";
import { separable } from "../taps/patterns.ts";
import type { Stage, StageTap } from "../taps/stage.ts";

/** One resampling pass. Its taps are every pair of these offsets, in source texels, and weights. */
export interface Step {
  factor: number;
  row: readonly (readonly [offset: number, weight: number])[];
}

/** Taps at ±offset for each of these, or one at an offset of 0. */
function step(factor: number, ...half: [offset: number, weight: number][]): Step {
  const row = half.flatMap(([offset, weight]): Step["row"] =>
    offset === 0 ? [[0, weight]] : [[-offset, weight], [offset, weight]]
  );
  return { factor, row };
}

/**
 * A box as wide as the factor, so that every pixel counts the same, with its sides sloped over
 * `slope` pixels against aliasing. "4 by 1" is the mask 1 1 1 1, "4 by 3" is 1 2 3 3 2 1, and "4 by 4"
 * is 1 3 5 7 7 5 3 1. Each tap takes two of its pixels.
 */
function shrink(factor: number, slope: number): Step {
  const weightAt = (distance: number): number =>
    clamp(((factor + slope) / 2 - distance) / slope, 0, 1) / factor;
  const half: [number, number][] = [];
  for (let far = (factor - 1) / 2 + Math.floor(slope / 2); far >= 0; far -= 2) {
    // A middle pixel that two taps reach gives half of its weight to each.
    const outer = weightAt(far);
    const inner = far === 0 ? 0 : weightAt(Math.abs(far - 1)) / (far === 1 ? 2 : 1);
    half.unshift([far - inner / (outer + inner), outer + inner]);
  }
  return step(factor, ...half);
}

/** The ways to shrink in one pass. */
export const SHRINKS: Record<string, Step> = Object.fromEntries(
  [2, 3, 4, 5, 6, 8].flatMap((factor) =>
    range(factor).map((n) => [`${factor} by ${n + 1}`, shrink(factor, n + 1)])
  ),
);

/** One bilinear tap, or four that round off its creases. */
export const ENLARGEMENTS: Record<string, Step> = Object.fromEntries([
  ...[2, 3, 4, 5, 6, 8, 10, 12, 16].map((factor) => [`${factor}`, step(factor, [0, 1])]),
  ["2 smooth", step(2, [3 / 8, 1 / 2])],
  ["3 smooth", step(3, [1 / 3, 1 / 2])],
  ["4 smooth", step(4, [1 / 4, 1 / 2])],
]);

/** How to go down and up, and how many coarse texels the kernel reaches. */
export interface Chain {
  shrink: readonly string[];
  enlarge: readonly string[];
  radius: number;
}

/** A step with the image pixels per texel of its source and its target. */
export interface PlacedStep extends Step {
  from: number;
  to: number;
}

/** Shrinking steps, from full size. */
export function wayDown(names: Chain["shrink"]): PlacedStep[] {
  let scale = 1;
  return names.map((name) => SHRINKS[name]!)
    .map((taken) => ({ ...taken, from: scale, to: scale *= taken.factor }));
}

/** Enlarging steps, to full size. */
export function wayUp(names: Chain["enlarge"]): PlacedStep[] {
  let scale = 1;
  return names.toReversed().map((name) => ENLARGEMENTS[name]!)
    .map((taken) => ({ ...taken, to: scale, from: scale *= taken.factor })).reverse();
}

/** Image pixels per texel at the coarsest level that the steps touch. */
export function coarsest(steps: readonly PlacedStep[]): number {
  return Math.max(1, ...steps.flatMap(({ from, to }) => [from, to]));
}

/** A chain along one axis, around a centred row of weights. */
export interface AxisChain extends Pick<Chain, "shrink" | "enlarge"> {
  weights: readonly number[];
}

/** The passes of a chain across and a chain down. The shorter one waits at its coarsest level. */
export function chainStages(across: AxisChain, down: AxisChain = across): Stage[] {
  const shrinks = [across, down].map(({ shrink }) => wayDown(shrink));
  const enlargements = [across, down].map(({ enlarge }) => wayUp(enlarge).reverse());
  const scales = shrinks.map(coarsest) as [number, number];
  const joined = (verb: string, ways: PlacedStep[][]): Stage[] =>
    range(Math.max(...ways.map(({ length }) => length))).map((index) => {
      const [x, y] = ways.map((steps, axis) =>
        steps[index] ?? { row: [[0, 1]] as const, to: scales[axis]! }
      );
      return {
        label: `${verb} to 1/${x!.to}${x!.to === y!.to ? "" : ` by 1/${y!.to}`}`,
        scale: x!.to,
        scaleY: y!.to,
        taps: y!.row.flatMap(([dy, below]) =>
          x!.row.map(([dx, beside]): StageTap => ({ dx, dy, weight: beside * below }))
        ),
      };
    });
  return [
    ...joined("shrink", shrinks),
    ...separable(across.weights, down.weights, scales),
    ...joined("enlarge", enlargements).reverse(),
  ];
}
