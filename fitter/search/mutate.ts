/**
 * The mutations of Schuster et al. 2020, §3.2.1. None changes the candidate that it is given.
 *
 * @module
 */
import { range } from "../../support/numbers.ts";
import type { Random } from "../../support/random.ts";
import type { Budget } from "./budget.ts";
import { type Candidate, normalised, scaled, type Taps } from "./candidate.ts";

/** How many temperatures the chains are spread over. */
export const BANDS = 8;
const SYMMETRY_CHANCE = 0.05;
const NORMALISING_CHANCE = 0.9;

/** What a mutation needs to know. */
export interface Context {
  random: Random;
  budget: Budget;
  /** The target's σ: the size of a random offset. */
  sigma: number;
  /** Whether any change of brightness would be rejected. */
  keepsGain: boolean;
}

type Mutation = (candidate: Candidate, context: Context) => Candidate;

/** A whole number below `count`. */
export function pick(random: Random, count: number): number {
  return Math.floor(random() * count);
}

/** Taps of equal weight, evenly spaced on a circle. */
export function ring(count: number, radius: number, turn: number): Taps {
  return Float64Array.from(
    range(count).map((tap) => turn + 2 * Math.PI * tap / count)
      .flatMap((angle) => [radius * Math.cos(angle), radius * Math.sin(angle), 1 / count]),
  );
}

function onOnePass(change: (taps: Taps, context: Context) => Taps): Mutation {
  return (candidate, context) => {
    const pass = pick(context.random, candidate.length);
    return candidate.with(pass, change(candidate[pass]!, context));
  };
}

/** One tap, drawn at random, and the others. */
function takeTap(taps: Taps, random: Random): [tap: [number, number, number], rest: Taps] {
  const at = 3 * pick(random, taps.length / 3);
  return [[taps[at]!, taps[at + 1]!, taps[at + 2]!], taps.filter((_, n) => n < at || n >= at + 3)];
}

function mergeTaps(taps: Taps, { random }: Context): Taps {
  if (taps.length < 6) return taps;
  const [[dx, dy, weight], rest] = takeTap(taps, random);
  const at = 3 * pick(random, rest.length / 3);
  const share = random();
  rest[at]! += share * (dx - rest[at]!);
  rest[at + 1]! += share * (dy - rest[at + 1]!);
  rest[at + 2]! += weight;
  return rest;
}

function addZeroTap(taps: Taps, { random, sigma }: Context): Taps {
  return Float64Array.of(...taps, sigma * (2 * random() - 1), sigma * (2 * random() - 1), 0);
}

const addNeutralPass: Mutation = (candidate, context) => {
  const zeroTaps = pick(context.random, Math.min(4, context.budget.taps));
  let pass: Taps = Float64Array.of(0, 0, 1);
  for (let count = 0; count < zeroTaps; count++) pass = addZeroTap(pass, context);
  return [...candidate, pass];
};

const mergePasses: Mutation = (candidate, context) => {
  if (candidate.length < 2) return candidate;
  const rest = [...candidate];
  const take = (): Taps => rest.splice(pick(context.random, rest.length), 1)[0]!;
  const a = take();
  const b = take();
  const maxLength = 3 * Math.min(context.budget.taps, (a.length + b.length) / 3);
  let merged: Taps = new Float64Array();
  for (let at = 0; at < a.length; at += 3) {
    // The convolution of two passes has a copy of one at each tap of the other.
    const moved = scaled(b, 1, a[at + 2]!);
    for (let tap = 0; tap < moved.length; tap += 3) {
      moved[tap]! += a[at]!;
      moved[tap + 1]! += a[at + 1]!;
    }
    merged = Float64Array.of(...merged, ...moved);
    while (merged.length > maxLength) merged = mergeTaps(merged, context);
  }
  return [...rest, merged];
};

/** The seven mutations that change a filter's structure. */
export const STRUCTURAL: Record<string, Mutation> = {
  mergeTaps: onOnePass(mergeTaps),
  splitTap: onOnePass((taps, { random }) => {
    const [[dx, dy, weight], rest] = takeTap(taps, random);
    const share = random();
    return Float64Array.of(...rest, dx, dy, share * weight, dx, dy, (1 - share) * weight);
  }),
  removeTap: onOnePass((taps, { random }) => taps.length > 3 ? takeTap(taps, random)[1] : taps),
  addZeroTap: onOnePass(addZeroTap),
  mergePasses,
  removePass: (candidate, { random }) =>
    candidate.length > 1 ? candidate.toSpliced(pick(random, candidate.length), 1) : candidate,
  addNeutralPass,
};

/** A ring of as many taps, through one of them that is drawn at random. */
function symmetric(taps: Taps, { random }: Context): Taps {
  const at = 3 * pick(random, taps.length / 3);
  const dx = taps[at]!;
  const dy = taps[at + 1]!;
  return ring(taps.length / 3, Math.hypot(dx, dy), Math.atan2(dy, dx));
}

/** A candidate with exactly the passes and taps of a fixed budget. Any other budget leaves it be. */
export function conform(candidate: Candidate, context: Context): Candidate {
  const { passes, taps: count, cost } = context.budget;
  if (cost !== undefined) return candidate;
  while (candidate.length < passes) candidate = addNeutralPass(candidate, context);
  while (candidate.length > passes) candidate = mergePasses(candidate, context);
  return candidate.map((taps) => {
    while (taps.length < 3 * count) taps = addZeroTap(taps, context);
    while (taps.length > 3 * count) taps = mergeTaps(taps, context);
    return taps;
  });
}

/** A neighbour of `candidate`. Band 0 is the hottest, and each moves half as far as the last. */
export function mutate(candidate: Candidate, band: number, context: Context): Candidate {
  const { random, sigma } = context;
  const chance = 0.05 - 0.04 * band / (BANDS - 1);
  for (const change of Object.values(STRUCTURAL)) {
    if (random() < chance) candidate = change(candidate, context);
  }
  candidate = conform(candidate, context);
  if (random() < SYMMETRY_CHANCE) candidate = onOnePass(symmetric)(candidate, context);
  if (random() < SYMMETRY_CHANCE) candidate = candidate.map((taps) => symmetric(taps, context));
  const step = 2 ** -(band + 1);
  const normalising = context.keepsGain || random() < NORMALISING_CHANCE;
  return candidate.map((taps) => {
    const moved = taps.slice();
    for (let at = 0; at < moved.length; at++) {
      const isOffset = at % 3 < 2;
      moved[at]! += (2 * random() - 1) * step * (isOffset ? sigma : 0.1);
    }
    return normalising ? normalised(moved) : moved;
  });
}
