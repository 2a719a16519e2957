/**
 * The numbers that an exported planner carries: a cascade's resampling steps, and its chains with
 * a cubic for each weight in place of the fit.
 *
 * @module
 */
import { Matrix, solve } from "ml-matrix";
import { axisChain, chainsOf, type Preset } from "../../filters/cascade/cascade.ts";
import { type Kernel, type PlacedStep, stepsOf } from "../../filters/cascade/chain.ts";
import { MIN_SIGMA } from "../../filters/filter.ts";
import { range } from "../../support/numbers.ts";
import { MAX_TAPS_PER_AXIS, READS } from "./shader.ts";

const CUBIC_TERMS = 4;
const COEFFICIENT_DECIMALS = 7;
/** Chebyshev's nodes from 0 to 1, through which a cubic strays least. */
const NODES = range(CUBIC_TERMS).map((n) => (1 - Math.cos(Math.PI * (n + 0.5) / CUBIC_TERMS)) / 2);

/** One resampling pass, along one axis. */
export interface PlannerStep {
  /** The image pixels that a texel of the result covers, over those of a texel of the source. */
  step: number;
  /** One of `READS`. */
  reads: number;
  /** Each tap's offset and then its weight, from left to right. */
  taps: number[];
}

/** The passes that serve one range of σ, with the shape of their kernel. */
export interface PlannerChain extends Kernel {
  /** The least σ that it serves. */
  from: number;
  /** The σ at which the next chain takes over. */
  below: number;
  /** The steps before the kernel, as indices of the table of steps. */
  down: number[];
  /** The steps after the kernel, as indices of the table of steps. */
  up: number[];
  /** For each weight from the outermost to the middle, a cubic in where σ lies in the range. */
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
  for (const chain of chainsOf(preset)) {
    const { below, kernel: { factor, length, isSeparable } } = chain;
    const { down, up } = stepsOf(chain);
    chains.push({
      from,
      below,
      down: down.map((step) => addStep(steps, step)),
      up: up.map((step) => addStep(steps, step)),
      factor,
      length,
      isSeparable,
      cubics: fitCubics(preset, { from, below, length }),
    });
    from = below;
  }
  const tapCounts = [
    ...steps.map(({ taps }) => taps.length / 2),
    ...chains.map(({ length }) => Math.ceil(length / 2)),
  ];
  if (Math.max(...tapCounts) > MAX_TAPS_PER_AXIS) {
    throw new Error(`${preset} has a pass with more taps than the dynamic shader's uniforms hold`);
  }
  return { steps, chains };
}

/** Adds a step to the table unless it is there, and gives its index. */
function addStep(steps: PlannerStep[], { row, from, to, isCubic }: PlacedStep): number {
  const leftToRight = row.toSorted(([offsetA], [offsetB]) => offsetA - offsetB);
  const reads = isCubic ? READS.cubic : READS.bilinear;
  const step = { step: to / from, reads, taps: leftToRight.flat() };
  const index = steps.findIndex((other) => JSON.stringify(other) === JSON.stringify(step));
  if (index >= 0) return index;
  steps.push(step);
  return steps.length - 1;
}

/** For each weight up to the kernel's middle, the cubic through its values at the nodes. */
function fitCubics(
  preset: Preset,
  { from, below, length }: Pick<PlannerChain, "from" | "below" | "length">,
): number[][] {
  const powers = NODES.map((node) => range(CUBIC_TERMS).map((power) => node ** power));
  const weights = NODES.map((node) => {
    const sigma = from + node * (below - from);
    return axisChain(preset, sigma).weights.slice(0, Math.ceil(length / 2));
  });
  const cubics = solve(new Matrix(powers), new Matrix(weights)).transpose().to2DArray();
  return cubics.map((cubic) => cubic.map((term) => Number(term.toFixed(COEFFICIENT_DECIMALS))));
}
