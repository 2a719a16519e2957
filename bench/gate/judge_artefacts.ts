/**
 * Verdicts on a filter's artefacts. The probes are fixed, so on one adapter unchanged code gives the
 * same figures; the tolerances are for another adapter's rounding, and for changes too small to see.
 *
 * @module
 */
import { artefactLines, faultOf, toleranceText } from "../artefacts/labels.ts";
import { blurName } from "../results/case.ts";
import type { Check } from "../results/comparison.ts";
import { wasTooSlow } from "../results/outcome.ts";
import type { ArtefactCase } from "../results/results.ts";
import type { Thresholds } from "./policy.ts";

/** How the message of a smaller NaN footprint ends, until a clamp has been ruled out. */
export const MAY_BE_A_CLAMP = ", which is no gain if it comes from a clamp.";

function check(verdict: Check["verdict"], message: string): Check {
  return { measure: "artefacts", subject: "artefacts", verdict, message };
}

/**
 * Judges a case against the base's cases for its filter. A filter that is new or gone is for the
 * other kinds of case to report, and a base with no artefacts is no fault.
 */
export function judgeArtefacts(
  bases: readonly ArtefactCase[],
  after: ArtefactCase,
  thresholds: Thresholds,
): Check[] {
  if (bases.length === 0) return [];
  const before = bases.find((base) => blurName(base) === blurName(after));
  if (!before) {
    const { sigma, format } = bases[0]!;
    return [check("unjudged", `The base's were measured at σ ${sigma} in ${format}.`)];
  }
  if (before.status !== "ok") return [check("unjudged", `The base has none: ${before.reason}`)];
  if (after.status !== "ok") {
    const verdict = wasTooSlow(after) ? "unjudged" : "worse";
    return [check(verdict, `They can no longer be measured: ${after.reason}`)];
  }
  if (before.unmeasured !== after.unmeasured) {
    const why = after.unmeasured ?? "The base was no uniform blur.";
    return [check("unjudged", `The two sides were not probed alike. ${why}`)];
  }
  const changes = changesOf(before, after, thresholds);
  return changes.length > 0 ? changes : [check("same", "No artefact moved beyond its tolerance.")];
}

function changesOf(
  before: ArtefactCase,
  after: ArtefactCase,
  { artefactTolerances }: Thresholds,
): Check[] {
  const checks: Check[] = [];
  const headLines = artefactLines(after);
  for (const { key, label, value: baseValue } of artefactLines(before)) {
    const faultBefore = faultOf(before, key);
    const faultAfter = faultOf(after, key);
    if (faultBefore === undefined) continue;
    if (faultAfter === undefined) {
      // Any measure but σ can go for a harmless reason, such as a smaller budget or a fixed σ.
      const verdict = key === "measuredSigma" ? "worse" : "unjudged";
      checks.push(check(verdict, `${label} can no longer be measured.`));
      continue;
    }
    const tolerance = artefactTolerances[key];
    const allowed = key === "nanFootprint" ? footprintGrowth(faultBefore, tolerance) : tolerance;
    const { value } = headLines.find((line) => line.key === key)!;
    const change = `${label} went from ${baseValue} to ${value}`;
    if (faultAfter - faultBefore > allowed) {
      const limit = toleranceText(key, allowed, after);
      checks.push(check("worse", `${change}; the tolerance for ${key} is ${limit}.`));
    } else if (faultBefore - faultAfter > allowed) {
      const isInDoubt = key === "nanFootprint";
      checks.push(
        isInDoubt ? check("same", change + MAY_BE_A_CLAMP) : check("better", `${change}.`),
      );
    }
  }
  return checks;
}

/**
 * How many pixels a NaN's footprint may grow by. A rim of one pixel is free: a NaN crosses a bilinear
 * tap of weight 0, so a mere copy adds that.
 */
function footprintGrowth(pixels: number, tolerance: number): number {
  return Math.max(tolerance * pixels, (Math.sqrt(pixels) + 2) ** 2 - pixels);
}
