/**
 * The chains that the search may choose from, but for the length of their kernels.
 *
 * @module
 */
import { sum } from "simple-statistics";
import {
  coarsest,
  ENLARGEMENTS,
  type Kernel,
  type PlacedStep,
  SHRINKS,
  waitAt,
  wayDown,
  wayUp,
} from "../../filters/cascade/chain.ts";
import { range } from "../../support/numbers.ts";
import { passCost } from "./cost.ts";

/**
 * The most taps along an axis of one pass. The profiles know nothing of caches or latency, and would
 * flatter a pass in which a few invocations each make thousands of reads.
 */
export const MAX_TAPS = 20;
const MAX_KERNEL_FACTOR = 6;
/** The σ that a kernel may have, in texels of the level that it reads. */
const MAX_SIGMA_TEXELS = 7;
/** With a lesser σ in its texels, the coarsest level cannot hold the blur. */
const MIN_SIGMA_TEXELS = 0.9;

/** The resampling passes from the image down to a level, or from it back up. */
export interface Way {
  names: string[];
  steps: PlacedStep[];
  scale: number;
  cost: number;
}

/** A way down, a kernel and a way up. */
export interface Route {
  down: Way;
  kernel: Omit<Kernel, "length">;
  up: Way;
}

function wayOf(names: string[], place: typeof wayDown): Way {
  const steps = place(names);
  return { names, steps, scale: coarsest(steps), cost: sum(steps.map((step) => passCost(step))) };
}

/** No step, each choice alone, and each of `firsts` before each of `seconds`. */
function listsOf(choices: string[], firsts: string[], seconds: string[]): string[][] {
  const pairs = firsts.flatMap((first) => seconds.map((second) => [first, second]));
  return [[], ...choices.map((name) => [name]), ...pairs];
}

const shrinks = Object.keys(SHRINKS).filter((name) => SHRINKS[name]!.row.length <= MAX_TAPS);
const enlargements = Object.keys(ENLARGEMENTS);
// Before a second shrink, so little aliasing is left that a plain box will do.
const DOWNS = listsOf(
  shrinks,
  shrinks.filter((name) => name.endsWith(" by 1")),
  shrinks.filter((name) => SHRINKS[name]!.factor <= 8),
).map((names) => wayOf(names, wayDown));
const UPS = Map.groupBy(
  listsOf(
    enlargements,
    enlargements.filter((name) => ENLARGEMENTS[name]!.factor <= 8),
    enlargements.filter((name) => !ENLARGEMENTS[name]!.isCubic),
  ).map((names) => wayOf(names, wayUp)),
  ({ scale }) => scale,
);

/** How far a chain may go to save time. */
export interface Limits {
  maxPasses: number;
  /** The most that one pass may shrink by. */
  maxShrink: number;
}

/** The routes whose levels suit a σ. */
export function routesFor(sigma: number, { maxPasses, maxShrink }: Limits): Route[] {
  const kernels = [
    { factor: 1, isSeparable: true },
    ...range(MAX_KERNEL_FACTOR).map((n) => ({ factor: n + 1, isSeparable: false })),
  ];
  const routes: Route[] = [];
  for (const down of DOWNS) {
    if (sigma / down.scale > MAX_SIGMA_TEXELS) continue;
    if (down.steps.some(({ factor }) => factor > maxShrink)) continue;
    for (const kernel of kernels) {
      const scale = down.scale * kernel.factor;
      if (scale > 1 && sigma / scale < MIN_SIGMA_TEXELS) continue;
      for (const up of UPS.get(scale) ?? []) {
        const passes = down.steps.length + (kernel.isSeparable ? 2 : 1) + up.steps.length;
        if (passes <= maxPasses) routes.push({ down, kernel, up });
      }
    }
  }
  return routes;
}

/** A route's cost in copies, with a kernel of this many weights. */
export function routeCost({ down, kernel, up }: Route, length: number): number {
  const row = range(Math.ceil(length / 2)).map((tap) => [tap, 1] as const);
  const step = { factor: kernel.factor, row, from: down.scale, to: up.scale };
  const blurring = kernel.isSeparable ? 2 * passCost(step, waitAt(down.scale)) : passCost(step);
  return down.cost + blurring + up.cost;
}
