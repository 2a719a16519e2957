/**
 * The steps that a cascade is built from. Each resamples by a whole factor with the same taps along
 * both axes, so a chain can be analysed in one dimension.
 *
 * @module
 */
import { clamp, range } from "../../support/numbers.ts";
import { pairedTaps } from "../taps/patterns.ts";
import type { Stage, StageTap } from "../taps/stage.ts";

/** One resampling pass. Its taps are every pair of these offsets, in source texels, and weights. */
export interface Step {
  factor: number;
  row: readonly (readonly [offset: number, weight: number])[];
  /** Its tap is a cubic B-spline, and not bilinear. */
  isCubic?: boolean;
}

const ONE_TAP: Step["row"] = [[0, 1]];
const SHRINK_FACTORS = [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24];
const MAX_ENLARGEMENT = 64;

/**
 * A box as wide as the factor, so that every pixel counts the same, with its sides sloped over
 * `slope` pixels against aliasing. "4 by 1" is the mask 1 1 1 1, "4 by 3" is 1 2 3 3 2 1, and "4 by 4"
 * is 1 3 5 7 7 5 3 1. Each tap takes two of its pixels.
 */
function shrink(factor: number, slope: number): Step {
  const weightAt = (distance: number): number =>
    clamp(((factor + slope) / 2 - distance) / slope, 0, 1) / factor;
  const row: [number, number][] = [];
  for (let far = (factor - 1) / 2 + Math.floor(slope / 2); far >= 0; far -= 2) {
    const outer = weightAt(far);
    let inner = far === 0 ? 0 : weightAt(Math.abs(far - 1));
    // A middle pixel that two taps reach gives half of its weight to each.
    if (far === 1) inner /= 2;
    const weight = outer + inner;
    const offset = far - inner / weight;
    if (offset === 0) row.push([0, weight]);
    else row.push([-offset, weight], [offset, weight]);
  }
  return { factor, row: row.sort(([left], [right]) => left - right) };
}

/** The ways to shrink in one pass. */
export const SHRINKS: Record<string, Step> = Object.fromEntries(
  SHRINK_FACTORS.flatMap((factor) =>
    range(factor).map((n) => [`${factor} by ${n + 1}`, shrink(factor, n + 1)])
  ),
);

/** The ways to enlarge in one pass: one bilinear read, or four that leave no creases. */
export const ENLARGEMENTS: Record<string, Step> = Object.fromEntries(
  range(MAX_ENLARGEMENT - 1).map((n) => n + 2).flatMap((factor) => [
    [`${factor}`, { factor, row: ONE_TAP }],
    [`${factor} cubic`, { factor, row: ONE_TAP, isCubic: true }],
  ]),
);

/** The shape of the fitted kernel, which reads the level that the shrinks reach. */
export interface Kernel {
  /** What it shrinks by as it blurs, or 1. */
  factor: number;
  /** Its weights along an axis: an even count with an even factor, and else an odd one. */
  length: number;
  /** It is a pass across and a pass down, and not one pass. Its factor is then 1. */
  isSeparable: boolean;
}

/** How to go down, blur and go up. */
export interface Chain {
  shrink: readonly string[];
  kernel: Kernel;
  enlarge: readonly string[];
}

/** A chain along one axis, with its kernel's weights from left to right. */
export interface AxisChain extends Chain {
  weights: readonly number[];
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

/** A chain's steps. The kernel's has taps only if the chain has weights. */
export function stepsOf(
  { shrink, kernel: { factor }, enlarge, weights = [] }: Chain & Partial<AxisChain>,
): { down: PlacedStep[]; kernel: PlacedStep; up: PlacedStep[] } {
  const down = wayDown(shrink);
  const from = coarsest(down);
  const row = pairedTaps(weights, "x").map(({ dx, weight }) => [dx, weight] as const);
  return { down, kernel: { factor, row, from, to: from * factor }, up: wayUp(enlarge) };
}

/** The passes of a chain across and a chain down. The shorter one waits at its coarsest level. */
export function chainStages(across: AxisChain, down: AxisChain = across): Stage[] {
  const x = stepsOf(across);
  const y = stepsOf(down);
  const shrinking = range(Math.max(x.down.length, y.down.length)).map((index) =>
    stageOf(
      "shrink to",
      x.down[index] ?? waitAt(x.kernel.from),
      y.down[index] ?? waitAt(y.kernel.from),
    )
  );
  const hasTwoAxes = across.weights.length > 1 && down.weights.length > 1;
  const blurring = hasTwoAxes && (across.kernel.isSeparable || down.kernel.isSeparable)
    ? [
      stageOf("blur across at", x.kernel, waitAt(y.kernel.from)),
      stageOf("blur down at", waitAt(x.kernel.to), y.kernel),
    ]
    : [stageOf("blur at", x.kernel, y.kernel)];
  // Enlargements are paired from the full-size end.
  const enlarging = range(Math.max(x.up.length, y.up.length)).map((index) =>
    stageOf(
      "enlarge to",
      x.up.at(-1 - index) ?? waitAt(x.kernel.to),
      y.up.at(-1 - index) ?? waitAt(y.kernel.to),
    )
  );
  return [...shrinking, ...blurring, ...enlarging.reverse()];
}

/** A step that leaves its axis as it is. */
export function waitAt(scale: number): PlacedStep {
  return { factor: 1, row: ONE_TAP, from: scale, to: scale };
}

/** One pass that takes a step across and a step down. */
export function stageOf(verb: string, across: PlacedStep, down: PlacedStep): Stage {
  const size = across.to === down.to ? `1/${across.to}` : `1/${across.to} by 1/${down.to}`;
  const taps = down.row.flatMap(([dy, weightY]) =>
    across.row.map(([dx, weightX]): StageTap => ({ dx, dy, weight: weightX * weightY }))
  );
  const stage: Stage = { label: `${verb} ${size}`, scale: across.to, scaleY: down.to, taps };
  if (across.isCubic || down.isCubic) {
    stage.cubic = { across: across.isCubic ?? false, down: down.isCubic ?? false };
  }
  return stage;
}
