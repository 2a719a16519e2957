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

/** A way down or up. */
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
  for (const list of lists) {
    if (list.length < maxSteps) lists.push(...choices.map((name) => [...list, name]));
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

function decibels({ a, b, c }: ErrorTerms, gains: ArrayLike<number>): number {
  const error = a.reduce((sum, ai, i) => sum + (ai * gains[i]! - 2 * b[i]!) * gains[i]! + c[i]!, 0);
  return -10 * Math.log10(Math.max(error, 1e-15));
}

/** The part of white noise that comes out at another frequency, over the part that does not. */
function shimmer(down: Spectrum, up: Spectrum, gains: ArrayLike<number>): number {
  let all = 0;
  let kept = 0;
  for (let coarse = 0; coarse < COARSE.length; coarse++) {
    let folded = 0, dealt = 0;
    for (let at = coarse; at < down.length; at += COARSE.length) {
      folded += down[at]! ** 2;
      dealt += up[at]! ** 2;
      kept += (gains[coarse]! * down[at]! * up[at]!) ** 2;
    }
    all += gains[coarse]! ** 2 * folded * dealt;
  }
  return Math.sqrt(Math.max(0, all / kept - 1));
}

function kernelGains(weights: number[]): number[] {
  const radius = (weights.length - 1) / 2;
  return COARSE.map((angle) =>
    weights.reduce((sum, weight, n) => sum + weight * Math.cos((n - radius) * angle), 0)
  );
}

interface Found extends Chain {
  cost: number;
  db: number;
}

function search(sigmas: number[], demand: Demand): Found {
  const minDb = demand.minDb(sigmas[0]!);
  const maxShimmer = demand.maxShimmer(sigmas[0]!);
  const candidates = [...DOWN].flatMap(([scale, downs]) => {
    const texels = sigmas[0]! / scale;
    if (texels > 5.5 || (scale > 1 && texels < 0.7)) return [];
    const targets = sigmas.map((sigma) => targetOf(sigma, scale));
    const least = 2 * passCost(scale, Math.ceil(1.5 * texels));
    return downs.flatMap((down) =>
      (UP.get(scale) ?? []).map((up) => ({ down, up, targets, least: least + down.cost + up.cost }))
    );
  }).sort((a, b) => a.least - b.least);

  const found: Found[] = [];
  let cheapest = Infinity;
  for (const { down, up, targets, least } of candidates) {
    if (least > cheapest + COST_SLACK) break;
    const d = down.gains ??= gainsOf(down.steps);
    const u = up.gains ??= gainsOf(up.steps);
    const narrow = errorTerms(d, u, targets[0]!);
    const ideal = narrow.b.map((b, at) => b / narrow.a[at]!);
    if (decibels(narrow, ideal) < minDb || shimmer(d, u, ideal) > maxShimmer) continue;
    const terms = [narrow, errorTerms(d, u, targets[1]!)];
    for (let radius = Math.ceil(1.5 * sigmas[1]! / down.scale); radius <= MAX_RADIUS; radius++) {
      if (down.cost + up.cost + 2 * passCost(down.scale, radius + 1) > cheapest + COST_SLACK) break;
      const kernels = terms.map((each) => fitKernel(each, radius));
      const db = Math.min(...terms.map((each, at) => decibels(each, kernelGains(kernels[at]!))));
      if (db < minDb) continue;
      const taps = Math.max(...kernels.map((weights) => pairedTaps(weights, "x").length));
      const cost = down.cost + up.cost + 2 * passCost(down.scale, taps);
      cheapest = Math.min(cheapest, cost);
      found.push({ shrink: down.names, enlarge: up.names, radius, cost, db });
      // A kernel that reaches further gains next to nothing.
      if (radius * down.scale > 3.5 * sigmas[1]!) break;
    }
  }
  return found.filter(({ cost }) => cost <= cheapest + COST_SLACK)
    .reduce((best, other) => other.db > best.db ? other : best);
}

const edges = range(8 * Math.log2(MAX_SIGMA / MIN_SIGMA) + 1)
  .map((eighth) => Number((MIN_SIGMA * 2 ** (eighth / 8)).toPrecision(3)));
const table = Object.entries(PRESETS).map(([id, demand]) => {
  const rows = edges.slice(1).map((below, index) => {
    const { cost, db, ...chain } = search([edges[index]!, below], demand);
    const text = JSON.stringify(chain).slice(1);
    console.log(
      `${id} from σ ${edges[index]}: ${cost.toFixed(2)}× copy, ${db.toFixed(1)} dB ${text}`,
    );
    return { below, text };
  }).filter(({ text }, index, all) => text !== all[index + 1]?.text);
  return `"${id}": [\n${rows.map(({ below, text }) => `{"below":${below},${text}`).join(",\n")}\n]`;
});
const path = fileURLToPath(new URL("../filters/cascade/chains.json", import.meta.url));
writeAtomically(path, `{\n${table.join(",\n")}\n}\n`);
