import { MAIN_SIGMA } from "../suite.ts";

/** Orders σ from the best for a filter's card: the nearest to the main one, and then the smaller. */
export function byNearness(a: number, b: number): number {
  return Math.abs(a - MAIN_SIGMA) - Math.abs(b - MAIN_SIGMA) || a - b;
}
