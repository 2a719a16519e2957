/**
 * Finds the cheapest chain that meets some demands over a range of σ.
 *
 * @module
 */
import type { Chain } from "../../filters/cascade/chain.ts";
import {
  aliasedPower,
  type ErrorTerms,
  errorTerms,
  fitKernel,
  frequenciesAt,
  gainsOf,
  type Spectrum,
  targetOf,
} from "../../filters/cascade/solve.ts";
import { type Limits, MAX_TAPS, type Route, routeCost, routesFor, type Way } from "./routes.ts";

/** Chains within this many copies of the cheapest are as good as free, so the best of them is taken. */
const COST_SLACK = 0.004;
/** How far a kernel reaches, in σ: the least that could do, and the most that gains anything. */
const REACH = { least: 1.5, most: 4.2 };

/** What a chain must reach. */
export interface Demand extends Limits {
  /** The PSNR on the model's image. */
  minDb: number;
  /** How far the impulse response may vary with its position, as a share of its norm. */
  maxShimmer: number;
}

/** A chain with its cost in copies, and its PSNR on the model's image. */
export interface ScoredChain {
  chain: Chain;
  cost: number;
  db: number;
}

const gains = new Map<string, Spectrum>();

function gainsOfWay({ names, steps }: Way, scale: number): Spectrum {
  return gains.getOrInsertComputed(`${scale} ${names}`, () => gainsOf(steps, frequenciesAt(scale)));
}

/** The PSNR on the model's image of a kernel with these gains. */
function decibels({ a, b, c }: ErrorTerms, kernel: Spectrum): number {
  const error = kernel.reduce(
    (total, gain, index) => total + (a[index]! * gain - 2 * b[index]!) * gain + c[index]!,
    0,
  );
  return -10 * Math.log10(Math.max(error, 1e-15));
}

/** The part of white noise that comes out at another frequency, over the part that does not. */
function shimmer(down: Spectrum, up: Spectrum): number {
  const upPower = aliasedPower(up);
  const total = aliasedPower(down).reduce((sum, power, index) => sum + power * upPower[index]!, 0);
  const unaliased = down.reduce((sum, gain, index) => sum + (gain * up[index]!) ** 2, 0);
  return Math.sqrt(Math.max(0, total / unaliased - 1));
}

function kernelGains(weights: number[], angles: Spectrum): Spectrum {
  const middle = (weights.length - 1) / 2;
  return angles.map((angle) =>
    weights.reduce((sum, weight, n) => sum + weight * Math.cos((n - middle) * angle), 0)
  );
}

/** The lengths that a route's kernel may have at a σ, from the shortest. */
function lengthsFor({ down, kernel }: Route, sigma: number): number[] {
  const lengths: number[] = [];
  for (let length = kernel.factor % 2 ? 3 : 2; length <= 2 * MAX_TAPS; length += 2) {
    const reach = length * down.scale / 2 / sigma;
    if (reach >= REACH.least) lengths.push(length);
    if (reach > REACH.most) break;
  }
  return lengths;
}

/** The chains along one route that meet a demand at each σ, up to a cost. */
function chainsAlong(
  route: Route,
  sigmas: number[],
  demand: Demand,
  maxCost: number,
): ScoredChain[] {
  const frequencies = frequenciesAt(route.up.scale);
  const angles = frequencies.map((frequency) => frequency * route.down.scale);
  const down = gainsOfWay(route.down, route.up.scale);
  const up = gainsOfWay(route.up, route.up.scale);
  const terms = sigmas.map((sigma) => errorTerms(down, up, targetOf(sigma, frequencies)));
  const { a, b } = terms[0]!;
  const ideal = b.map((value, index) => value / (a[index]! || 1));
  if (decibels(terms[0]!, ideal) < demand.minDb) return [];

  const chains: ScoredChain[] = [];
  // From the longest kernel, since if that fails then so do the others.
  for (const length of lengthsFor(route, sigmas.at(-1)!).reverse()) {
    const cost = routeCost(route, length);
    if (cost > maxCost) continue;
    const rows = terms.map((each) => fitKernel(each, angles, length));
    const kernels = rows.map((weights) => kernelGains(weights, angles));
    const db = Math.min(...terms.map((each, index) => decibels(each, kernels[index]!)));
    if (db < demand.minDb) break;
    // A negative weight would darken the ring around a bright point, and cost a tap of its own.
    if (rows.flat().some((weight) => weight <= 0)) continue;
    if (shimmer(down.map((gain, index) => gain * kernels[0]![index]!), up) > demand.maxShimmer) {
      break;
    }
    const kernel = { factor: route.kernel.factor, length, isSeparable: route.kernel.isSeparable };
    chains.push({ chain: { shrink: route.down.names, kernel, enlarge: route.up.names }, cost, db });
  }
  return chains;
}

/** The best of the cheapest chains that meet a demand from one σ to another, if any does. */
export function search(from: number, below: number, demand: Demand): ScoredChain | undefined {
  const routes = routesFor(from, demand)
    .map((route) => ({ route, shortest: lengthsFor(route, below)[0] }))
    .filter(({ shortest }) => shortest !== undefined)
    .map(({ route, shortest }) => ({ route, leastCost: routeCost(route, shortest!) }))
    .sort((a, b) => a.leastCost - b.leastCost);
  const passing: ScoredChain[] = [];
  let maxCost = Infinity;
  for (const { route, leastCost } of routes) {
    if (leastCost > maxCost) break;
    const chains = chainsAlong(route, [from, below], demand, maxCost);
    maxCost = Math.min(maxCost, ...chains.map(({ cost }) => cost + COST_SLACK));
    passing.push(...chains);
  }
  return passing.filter(({ cost }) => cost <= maxCost).sort((a, b) => b.db - a.db)[0];
}
