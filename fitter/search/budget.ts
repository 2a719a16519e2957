import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import type { Candidate } from "./candidate.ts";

/** The most passes, and taps in a pass, that a search takes on. */
export const MAX_FIT_PASSES = 16;
/** The most taps that a fit may be asked for. */
export const MAX_FIT_TAPS = 256;

/** What a filter may spend. */
export interface Budget {
  /** The number of passes: exactly so many without `cost`, and at most so many with it. */
  passes: number;
  /** The taps in each pass: exactly so many without `cost`, and at most so many with it. */
  taps: number;
  /** The most that λ·passes + taps may come to (Schuster et al. 2020, equation 4). */
  cost?: number;
  /** The cost of a pass, in taps. */
  lambda: number;
}

/** Checks what a user asked for. */
export function budgetOf(
  { passes, taps, cost, lambda = DEFAULTS.fit.lambda }: Partial<Budget>,
): Budget {
  if (cost === undefined) {
    if (passes && taps) return { passes, taps, lambda };
    throw new InputError("Say what the filter may cost: --passes with --taps, or --budget.");
  }
  if (cost < lambda + 1) {
    throw new InputError(
      `No filter fits a budget of ${cost}: one pass of one tap costs λ + 1 = ${lambda + 1}.`,
    );
  }
  return {
    passes: Math.min(passes ?? MAX_FIT_PASSES, Math.floor(cost / (lambda + 1))),
    taps: taps ?? MAX_FIT_TAPS,
    cost,
    lambda,
  };
}

/** λ·passes + taps. */
export function costOf(candidate: Candidate, lambda: number): number {
  return candidate.reduce((sum, taps) => sum + lambda + taps.length / 3, 0);
}

/** Whether a candidate spends no more than the budget. */
export function isAffordable(candidate: Candidate, budget: Budget): boolean {
  return candidate.length <= budget.passes &&
    candidate.every((taps) => taps.length <= 3 * budget.taps) &&
    costOf(candidate, budget.lambda) <= (budget.cost ?? Infinity);
}
