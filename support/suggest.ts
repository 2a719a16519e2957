import { closest, distance } from "fastest-levenshtein";

/** ` Did you mean "x"?` if a candidate is near `typed`, else an empty string. */
export function didYouMean(typed: string, candidates: readonly string[]): string {
  if (candidates.length === 0) return "";
  const lower = typed.toLowerCase();
  const lowered = candidates.map((name) => name.toLowerCase());
  const best = candidates[lowered.indexOf(closest(lower, lowered))]!;
  const near = distance(lower, best.toLowerCase()) <= Math.max(2, best.length / 3);
  const guess = near ? best : candidates.find((name) => lower.length > 2 && name.includes(lower));
  return guess ? ` Did you mean "${guess}"?` : "";
}
