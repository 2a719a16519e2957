/**
 * The numbers that an exported planner carries: a cascade's resampling steps, and its chains with
 * a cubic for each weight in place of the fit.
 *
 * @module
 */
import { Matrix, solve } from "ml-matrix";
import { axisChain, chainsOf, type Preset } from "../../filters/cascade/cascade.ts";
import { type PlacedStep, wayDown, wayUp } from "../../filters/cascade/chain.ts";
import { MIN_SIGMA } from "../../filters/filter.ts";
import { range } from "../../support/numbers.ts";

const CUBIC_TERMS = 4;
const COEFFICIENT_DECIMALS = 7;
/** Chebyshev's nodes from 0 to 1, through which a cubic strays least. */
const NODES = range(CUBIC_TERMS).map((n) => (1 - Math.cos(Math.PI * (n + 0.5) / CUBIC_TERMS)) / 2);

/** One resampling pass, along one axis. */
export interface PlannerStep {
  /** The image pixels that a texel of the result covers, over those of a texel of the source. */
  step: number;
  /** Each tap's offset and then its weight, from left to right. */
  taps: number[];
}

/** The passes that serve one range of σ. */
export interface PlannerChain {
  /** The least σ that it serves. */
  from: number;
  /** The σ at which the next chain takes over. */
  below: number;
  /** The steps before the kernel, as indices of the table of steps. */
  down: number[];
  /** The steps after the kernel, as indices of the table of steps. */
  up: number[];
  /** For each weight from distance 1, a cubic's coefficients in where σ lies in the range. */
  cubics: number[][];
}

/** All that a planner knows of a preset. */
export interface PlannerTables {
  steps: PlannerStep[];
  chains: PlannerChain[];
}

/** A preset's chains, and the distinct steps that they use. */
export function plannerTables(preset: Preset): PlannerTables {
  const steps: PlannerStep[] = [];
  const chains: PlannerChain[] = [];
  let from = MIN_SIGMA;
  for (const { shrink, enlarge, radius, below } of chainsOf(preset)) {
    const down = wayDown(shrink).map((step) => addStep(steps, step));
    const up = wayUp(enlarge).map((step) => addStep(steps, step));
    chains.push({ from, below, down, up, cubics: fitCubics(preset, { from, below, radius }) });
    from = below;
  }
  return { steps, chains };
}

/** Adds a step to the table unless it is there, and gives its index. */
function addStep(steps: PlannerStep[], { row, from, to }: PlacedStep): number {
  const leftToRight = row.toSorted(([offsetA], [offsetB]) => offsetA - offsetB);
  const step = { step: to / from, taps: leftToRight.flat() };
  const index = steps.findIndex((other) => JSON.stringify(other) === JSON.stringify(step));
  if (index >= 0) return index;
  steps.push(step);
  return steps.length - 1;
}

/** For each weight to the right of the kernel's centre, the cubic through its values at the nodes. */
function fitCubics(
  preset: Preset,
  { from, below, radius }: { from: number; below: number; radius: number },
): number[][] {
  const powers = NODES.map((node) => range(CUBIC_TERMS).map((power) => node ** power));
  const weights = NODES.map((node) => {
    const sigma = from + node * (below - from);
    return axisChain(preset, sigma).weights.slice(radius + 1);
  });
  const cubics = solve(new Matrix(powers), new Matrix(weights)).transpose().to2DArray();
  return cubics.map((cubic) => cubic.map((term) => Number(term.toFixed(COEFFICIENT_DECIMALS))));
}
