/**
 * Finds the cheapest chain that meets some demands over a range of σ.
 *
 * @module
 */
import type { Chain } from "../../filters/cascade/chain.ts";
import {
  errorTerms,
  fitKernel,
  frequenciesAt,
  gainsOf,
  type Spectrum,
  type Target,
  targetOf,
} from "../../filters/cascade/solve.ts";
import { memoised } from "../../support/memoise.ts";
import { decibels, pulsing, shimmer } from "./faults.ts";
import { type Limits, MAX_TAPS, type Route, routeCost, routesFor, type Way } from "./routes.ts";

/** Chains within this many copies of the cheapest are as good as free, so the best of them is taken. */
const COST_SLACK = 0.004;
/** How far a kernel reaches, in σ: the least that could do, and the most that gains anything. */
const REACH = { least: 1.5, most: 4.2 };
/** `inspect` marks pulsing as visible from 0.01. */
const MAX_PULSING = 0.0085;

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

/** A kernel at one σ, and the gain of the whole way down with it. */
interface Fit {
  sigma: number;
  weights: number[];
  db: number;
  down: Spectrum;
}

const gains = new Map<string, Spectrum>();
const targets = new Map<string, Target>();

function targetAt(sigma: number, scale: number): Target {
  return targets.getOrInsertComputed(
    `${scale} ${sigma}`,
    () => targetOf(sigma, frequenciesAt(scale)),
  );
}

function gainsOfWay({ names, steps }: Way, scale: number): Spectrum {
  return gains.getOrInsertComputed(`${scale} ${names}`, () => gainsOf(steps, frequenciesAt(scale)));
}

function kernelGains(weights: number[], angles: Spectrum): Spectrum {
  const middle = (weights.length - 1) / 2;
  return angles.map((angle) => {
    let gain = weights[middle] ?? 0;
    for (let n = 0; n < middle; n++) gain += 2 * weights[n]! * Math.cos((n - middle) * angle);
    return gain;
  });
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
  const { scale } = route.up;
  const frequencies = frequenciesAt(scale);
  const angles = frequencies.map((frequency) => frequency * route.down.scale);
  const down = gainsOfWay(route.down, scale);
  const up = gainsOfWay(route.up, scale);
  const termsAt = memoised((sigma: number) => errorTerms(down, up, targetAt(sigma, scale)));
  const narrowest = termsAt(sigmas[0]!);
  const ideal = narrowest.b.map((value, index) => value / (narrowest.a[index]! || 1));
  if (decibels(narrowest, ideal) < demand.minDb) return [];

  const chains: ScoredChain[] = [];
  // From the longest kernel, since if that falls short then so do the others.
  for (const length of lengthsFor(route, sigmas.at(-1)!).reverse()) {
    const cost = routeCost(route, length);
    if (cost > maxCost) continue;
    const fits: Fit[] = [];
    for (const sigma of sigmas.toReversed()) {
      const weights = fitKernel(termsAt(sigma), angles, length);
      const kernel = kernelGains(weights, angles);
      const db = decibels(termsAt(sigma), kernel);
      if (db < demand.minDb) return chains;
      fits.push({ sigma, weights, db, down: down.map((gain, index) => gain * kernel[index]!) });
    }
    // A negative weight would darken the ring around a bright point, and cost a tap of its own.
    if (fits.some(({ weights }) => weights.some((weight) => weight <= 0))) continue;
    const isUnsteady = (fit: Fit): boolean =>
      shimmer(fit.down, up) > demand.maxShimmer ||
      pulsing(fit.down, up, scale, fit.sigma) > MAX_PULSING;
    if (fits.some(isUnsteady)) break;
    const kernel = { factor: route.kernel.factor, length, isSeparable: route.kernel.isSeparable };
    const chain = { shrink: route.down.names, kernel, enlarge: route.up.names };
    chains.push({ chain, cost, db: Math.min(...fits.map(({ db }) => db)) });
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
