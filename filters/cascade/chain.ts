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
    const outer = weightAt(far);
    let inner = far === 0 ? 0 : weightAt(Math.abs(far - 1));
    // A middle pixel that two taps reach gives half of its weight to each.
    if (far === 1) inner /= 2;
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
  return names.map((name) => {
    const shrinking = SHRINKS[name]!;
    const from = scale;
    scale *= shrinking.factor;
    return { ...shrinking, from, to: scale };
  });
}

/** Enlarging steps, to full size. */
export function wayUp(names: Chain["enlarge"]): PlacedStep[] {
  let scale = 1;
  const fromFullSize = names.toReversed().map((name) => {
    const enlarging = ENLARGEMENTS[name]!;
    const to = scale;
    scale *= enlarging.factor;
    return { ...enlarging, to, from: scale };
  });
  return fromFullSize.reverse();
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
  const scaleX = coarsest(wayDown(across.shrink));
  const scaleY = coarsest(wayDown(down.shrink));
  // Both lists run from the full-size end.
  const pairSteps = (verb: string, stepsX: PlacedStep[], stepsY: PlacedStep[]): Stage[] =>
    range(Math.max(stepsX.length, stepsY.length)).map((index) =>
      stageOf(verb, stepsX[index] ?? waitAt(scaleX), stepsY[index] ?? waitAt(scaleY))
    );
  const shrinking = pairSteps("shrink", wayDown(across.shrink), wayDown(down.shrink));
  const blurring = separable(across.weights, down.weights, [scaleX, scaleY]);
  const enlarging = pairSteps(
    "enlarge",
    wayUp(across.enlarge).reverse(),
    wayUp(down.enlarge).reverse(),
  );
  return [...shrinking, ...blurring, ...enlarging.reverse()];
}

/** A step that leaves its axis as it is. */
function waitAt(scale: number): PlacedStep {
  return { ...step(1, [0, 1]), from: scale, to: scale };
}

/** One pass that takes a step across and a step down. */
function stageOf(verb: string, across: PlacedStep, down: PlacedStep): Stage {
  const size = across.to === down.to ? `1/${across.to}` : `1/${across.to} by 1/${down.to}`;
  const taps = down.row.flatMap(([dy, weightY]) =>
    across.row.map(([dx, weightX]): StageTap => ({ dx, dy, weight: weightX * weightY }))
  );
  return { label: `${verb} to ${size}`, scale: across.to, scaleY: down.to, taps };
}
