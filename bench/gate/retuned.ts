/**
 * Stored results outlive the blurbench that made them, and a later one may retune a built-in filter.
 * That is no regression of the user's. It shows in the digests of the filter's plans.
 *
 * @module
 */
import { unique } from "../../support/numbers.ts";
import { isRegression } from "../results/comparison.ts";
import { builtInFilter } from "../results/own_filters.ts";
import { type AnyCase, casesOf, type Results } from "../results/results.ts";
import { type Finding, pairUp, qualityCases, timingPairs } from "./judge.ts";
import { type Policy, thresholdsFor } from "./policy.ts";

/** Lets the losses of retuned built-in filters pass, and gives a warning that names them. */
export function excuseRetuned(
  findings: readonly Finding[],
  [base, head]: readonly [Results, Results],
  policy: Policy,
): { findings: Finding[]; warnings: string[] } {
  // If only one run has digests, two releases made them, and the figures are all there is to go by.
  const isPresumed = hasDigests(base) !== hasDigests(head);
  const suspects = isPresumed ? movedCases(findings) : replannedCases(base, head);
  const retuned = unique(suspects.filter(builtInFilter).map(({ filter }) => filter));
  if (retuned.length === 0) return { findings: [...findings], warnings: [] };

  const headCases = new Set(casesOf(head));
  function isExcused({ entry, check }: Finding): boolean {
    if (!isRegression(check) || !retuned.includes(entry.filter) || !builtInFilter(entry)) {
      return false;
    }
    // No tuning explains a case that is gone or broken, and a floor or a budget holds whatever the baseline.
    if (check.budgetMs !== undefined) return false;
    if (!headCases.has(entry) || entry.status === "failed") return false;
    const { minPsnr = -Infinity } = thresholdsFor(policy, entry.filter);
    return check.measure !== "quality" || check.after! >= minPsnr;
  }
  const accepted = `blurbench ${
    isPresumed ? "is taken to have " : ""
  }retuned this built-in filter.`;
  const names = retuned.join(", ");
  const finding = isPresumed
    ? `One side is from an earlier blurbench, which did not record its filters' plans. These built-in filters differ, and are taken to have been retuned: ${names}.`
    : `blurbench retuned these built-in filters between the two runs, or planned them for another adapter: ${names}.`;
  return {
    findings: findings.map((found) =>
      isExcused(found) ? { ...found, check: { ...found.check, accepted } } : found
    ),
    warnings: [`${finding} Their losses do not fail. Store a new baseline to judge them again.`],
  };
}

function hasDigests(run: Results): boolean {
  return casesOf(run).some(({ planDigest }) => planDigest !== undefined);
}

/** The cases whose figures changed. One that came, went or broke says nothing of a tuning. */
function movedCases(findings: readonly Finding[]): AnyCase[] {
  return findings
    .filter(({ check }) => check.verdict === "worse" || check.verdict === "better")
    .filter(({ check }) => check.budgetMs === undefined)
    .filter(({ entry, check }) => check.measure !== "status" || entry.reasonCode === "unsupported")
    .map(({ entry }) => entry);
}

/** The cases that both runs have, and planned differently. */
function replannedCases(base: Results, head: Results): AnyCase[] {
  const pairs = [
    ...pairUp(qualityCases(base), qualityCases(head)),
    ...timingPairs(base, head),
    ...pairUp(base.artefacts ?? [], head.artefacts ?? []),
  ];
  return pairs
    .filter(({ before, after }) => before && after && before.planDigest !== after.planDigest)
    .filter(({ before, after }) => before!.status !== "failed" && after!.status !== "failed")
    .map(({ entry }) => entry);
}
