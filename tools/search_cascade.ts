/**
 * Writes `filters/cascade/chains.json`: for each preset and eighth of an octave of σ, the cheapest chain
 * that meets the preset's demands at both ends. It uses no image and no GPU.
 *
 * @module
 */
import { fileURLToPath } from "node:url";
import {
  type Chain,
  coarsest,
  ENLARGEMENTS,
  type PlacedStep,
  SHRINKS,
  wayDown,
  wayUp,
} from "../filters/cascade/chain.ts";
import {
  COARSE,
  type ErrorTerms,
  errorTerms,
  fitKernel,
  gainsOf,
  type Spectrum,
  targetOf,
} from "../filters/cascade/solve.ts";
import { MAX_SIGMA, MIN_SIGMA } from "../filters/filter.ts";
import { pairedTaps } from "../filters/taps/patterns.ts";
import { writeAtomically } from "../host/files.ts";
import { clamp, range } from "../support/numbers.ts";

interface Demand {
  /** On the model's image, where photographs score about 15 dB more at σ 16. */
  minDb(sigma: number): number;
  /** How far the impulse response may vary with its position, as a share of its norm. */
  maxShimmer(sigma: number): number;
}

const PRESETS: Record<string, Demand> = {
  "cascade-fast": { minDb: () => 39, maxShimmer: (sigma) => sigma < 12 ? 0.2 : 0.065 },
  // From σ 26, 5 dB more costs only a thirtieth of a copy.
  "cascade": { minDb: (sigma) => sigma < 26 ? 56 : 61, maxShimmer: () => 0.035 },
  // Photographs have less fine detail than the model, so a small σ reaches 75 dB on less.
  "cascade-fine": {
    minDb: (sigma) => sigma < 2 ? 62.5 : clamp(52 + 3 * Math.log2(sigma), 58, 70),
    maxShimmer: () => 0.015,
  },
};

/** In copies of the frame, as measured on lavapipe. */
const COST = { texel: 0.6, tap: 0.4, pass: 0.02 };
/** Chains within this of the cheapest are as good as free, so the best of them is taken. */
const COST_SLACK = 0.02;
const MAX_RADIUS = 20;

/** The resampling passes from the image down to a coarse level, or from it back up. */
interface Way {
  names: string[];
  scale: number;
  cost: number;
  gains?: Spectrum;
  steps: PlacedStep[];
}

function passCost(scale: number, taps: number): number {
  return COST.pass + (COST.texel + COST.tap * taps) / scale ** 2;
}

/** Every list of at most `maxSteps` choices, by the scale that it reaches. */
function ways(choices: string[], place: typeof wayDown, maxSteps: number): Map<number, Way[]> {
  const lists: string[][] = [[]];
  let longest = lists.slice();
  for (let length = 1; length <= maxSteps; length++) {
    longest = longest.flatMap((list) => choices.map((name) => [...list, name]));
    lists.push(...longest);
  }
  const all = lists.map((names): Way => {
    const steps = place(names);
    const cost = steps.reduce((sum, { to, row }) => sum + passCost(to, row.length ** 2), 0);
    return { names, steps, cost, scale: coarsest(steps) };
  });
  return Map.groupBy(all, ({ scale }) => scale);
}

const DOWN = ways(Object.keys(SHRINKS), wayDown, 3);
const UP = ways(Object.keys(ENLARGEMENTS), wayUp, 3);

/** The PSNR on the model's image of a kernel with these gains. */
function decibels({ a, b, c }: ErrorTerms, gains: ArrayLike<number>): number {
  let error = 0;
  for (let frequency = 0; frequency < a.length; frequency++) {
    const gain = gains[frequency]!;
    error = error + (a[frequency]! * gain - 2 * b[frequency]!) * gain + c[frequency]!;
  }
  return -10 * Math.log10(Math.max(error, 1e-15));
}

/** The part of white noise that comes out at another frequency, over the part that does not. */
function shimmer(down: Spectrum, up: Spectrum, gains: ArrayLike<number>): number {
  let totalPower = 0;
  let unaliasedPower = 0;
  for (let coarse = 0; coarse < COARSE.length; coarse++) {
    let downPower = 0;
    let upPower = 0;
    for (let alias = coarse; alias < down.length; alias += COARSE.length) {
      downPower += down[alias]! ** 2;
      upPower += up[alias]! ** 2;
      unaliasedPower += (gains[coarse]! * down[alias]! * up[alias]!) ** 2;
    }
    totalPower += gains[coarse]! ** 2 * downPower * upPower;
  }
  return Math.sqrt(Math.max(0, totalPower / unaliasedPower - 1));
}

function kernelGains(weights: number[]): number[] {
  const radius = (weights.length - 1) / 2;
  return COARSE.map((angle) =>
    weights.reduce((sum, weight, n) => sum + weight * Math.cos((n - radius) * angle), 0)
  );
}

/** The least and the greatest σ that one chain must serve. */
interface SigmaRange {
  from: number;
  below: number;
}

/** A way down and a way up that meet at one scale. */
interface Route {
  down: Way;
  up: Way;
  /** The Gaussian at each end of the range of σ. */
  targets: ReturnType<typeof targetOf>[];
  /** The cost with the smallest kernel that could do. */
  leastCost: number;
}

interface ScoredChain extends Chain {
  cost: number;
  db: number;
}

/** The routes whose coarsest level suits a range of σ, from the one that could be cheapest. */
function routesFor({ from, below }: SigmaRange): Route[] {
  const routes: Route[] = [];
  for (const [scale, downs] of DOWN) {
    const sigmaTexels = from / scale;
    if (sigmaTexels > 5.5 || (scale > 1 && sigmaTexels < 0.7)) continue;
    const targets = [targetOf(from, scale), targetOf(below, scale)];
    const kernelCost = 2 * passCost(scale, Math.ceil(1.5 * sigmaTexels));
    for (const down of downs) {
      for (const up of UP.get(scale) ?? []) {
        routes.push({ down, up, targets, leastCost: kernelCost + down.cost + up.cost });
      }
    }
  }
  return routes.sort((a, b) => a.leastCost - b.leastCost);
}

/** A route's error terms at each end of the range, unless even an ideal kernel would fail. */
function feasibleTerms(
  { down, up, targets }: Route,
  minDb: number,
  maxShimmer: number,
): ErrorTerms[] | undefined {
  down.gains ??= gainsOf(down.steps);
  up.gains ??= gainsOf(up.steps);
  const narrow = errorTerms(down.gains, up.gains, targets[0]!);
  const idealGains = narrow.b.map((b, frequency) => b / narrow.a[frequency]!);
  if (decibels(narrow, idealGains) < minDb) return undefined;
  if (shimmer(down.gains, up.gains, idealGains) > maxShimmer) return undefined;
  return [narrow, errorTerms(down.gains, up.gains, targets[1]!)];
}

/** The best of the cheapest chains that meet a demand over a range of σ. */
function search(sigmas: SigmaRange, demand: Demand): ScoredChain {
  const minDb = demand.minDb(sigmas.from);
  const maxShimmer = demand.maxShimmer(sigmas.from);
  const passing: ScoredChain[] = [];
  let cheapest = Infinity;
  for (const route of routesFor(sigmas)) {
    if (route.leastCost > cheapest + COST_SLACK) break;
    const ends = feasibleTerms(route, minDb, maxShimmer);
    if (!ends) continue;
    const { down, up } = route;
    const costWith = (taps: number): number => down.cost + up.cost + 2 * passCost(down.scale, taps);
    for (let radius = Math.ceil(1.5 * sigmas.below / down.scale); radius <= MAX_RADIUS; radius++) {
      if (costWith(radius + 1) > cheapest + COST_SLACK) break;
      const kernels = ends.map((terms) => fitKernel(terms, radius));
      const db = Math.min(...ends.map((terms, end) => decibels(terms, kernelGains(kernels[end]!))));
      if (db < minDb) continue;
      const cost = costWith(Math.max(...kernels.map((weights) => pairedTaps(weights, "x").length)));
      cheapest = Math.min(cheapest, cost);
      passing.push({ shrink: down.names, enlarge: up.names, radius, cost, db });
      // A kernel that reaches further gains next to nothing.
      if (radius * down.scale > 3.5 * sigmas.below) break;
    }
  }
  const affordable = passing.filter(({ cost }) => cost <= cheapest + COST_SLACK);
  return affordable.reduce((best, other) => other.db > best.db ? other : best);
}

/** Every eighth of an octave of σ. */
function sigmaRanges(): SigmaRange[] {
  const edge = (eighth: number): number => Number((MIN_SIGMA * 2 ** (eighth / 8)).toPrecision(3));
  return range(8 * Math.log2(MAX_SIGMA / MIN_SIGMA))
    .map((eighth) => ({ from: edge(eighth), below: edge(eighth + 1) }));
}

/** A preset's chains as lines of JSON. Neighbouring ranges with the same chain share a line. */
function chainLines(id: string, demand: Demand): string[] {
  const rows: { below: number; chain: Chain }[] = [];
  for (const sigmas of sigmaRanges()) {
    const { cost, db, ...chain } = search(sigmas, demand);
    const text = JSON.stringify(chain);
    console.log(
      `${id} from σ ${sigmas.from}: ${cost.toFixed(2)}× copy, ${db.toFixed(1)} dB ${text}`,
    );
    if (JSON.stringify(rows.at(-1)?.chain) === text) rows.pop();
    rows.push({ below: sigmas.below, chain });
  }
  return rows.map(({ below, chain }) => JSON.stringify({ below, ...chain }));
}

const table = Object.entries(PRESETS)
  .map(([id, demand]) => `"${id}": [\n${chainLines(id, demand).join(",\n")}\n]`);
const path = fileURLToPath(new URL("../filters/cascade/chains.json", import.meta.url));
writeAtomically(path, `{\n${table.join(",\n")}\n}\n`);
