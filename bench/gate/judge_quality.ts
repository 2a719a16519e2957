import type { Check, Verdict } from "../results/comparison.ts";
import { wasNotReached, wasTooSlow } from "../results/outcome.ts";
import {
  improvement,
  MAIN_MEASURE,
  type MeasureIn,
  measuresIn,
  scoreWithUnit,
} from "../results/quality_measures.ts";
import type { QualityCase } from "../results/results.ts";
import type { Thresholds } from "./policy.ts";

interface Sides {
  before?: QualityCase;
  after?: QualityCase;
}

type Ruling = Pick<Check, "verdict" | "message">;

/** A verdict on each gated measure that a case has. */
export function judgeQuality(sides: Sides, thresholds: Thresholds): Omit<Check, "subject">[] {
  const checks: Omit<Check, "subject">[] = [];
  for (const measure of measuresIn("gate")) {
    const before = sides.before?.[measure.name];
    const after = sides.after?.[measure.name];
    const ruling = after === undefined
      ? judgeMissingScore(measure, sides, thresholds)
      : judgeScore(measure, after, sides.before, thresholds);
    if (ruling) checks.push({ measure: "quality", ...ruling, before, after });
  }
  return checks;
}

/** A case that failed or vanished gets no verdict here, since its status has one. */
function judgeMissingScore(
  { name, title, unit }: MeasureIn<"gate">,
  { before, after }: Sides,
  { minPsnr }: Thresholds,
): Ruling | undefined {
  if (name !== MAIN_MEASURE) {
    if (after?.status !== "ok" || before?.[name] === undefined) return undefined;
    return { verdict: "unjudged", message: `${title} was measured only in the base.` };
  }
  if (after?.status !== "skipped" || after.reasonCode === "not-applicable") return undefined;
  const floor = minPsnr === undefined ? "" : `, so the floor of ${minPsnr} ${unit} was not checked`;
  return { verdict: "unjudged", message: `${title} was not scored${floor}: ${after.reason}` };
}

function judgeScore(
  measure: MeasureIn<"gate">,
  score: number,
  base: QualityCase | undefined,
  { qualityTolerance, minPsnr }: Thresholds,
): Ruling {
  const { name, title, unit, better, gate: { decimals } } = measure;
  const ruling = (verdict: Verdict, message: string): Ruling => ({ verdict, message });
  const scoreText = scoreWithUnit(measure, score, decimals);
  const statement = `${title} is ${scoreText}`;
  if (minPsnr !== undefined && score < minPsnr) {
    return ruling("worse", `${statement}, below the floor of ${minPsnr} ${unit}.`);
  }

  const baseScore = base?.[name];
  if (baseScore === undefined) {
    if (base?.status === "ok") {
      return ruling("unjudged", `${statement}, and the base has none to compare it with.`);
    }
    const wasLeftOut = base && (wasTooSlow(base) || wasNotReached(base));
    if (!wasLeftOut) return ruling("new", `${statement}.`);
    return ruling("unjudged", `${statement}, and the base's was not scored: ${base.reason}`);
  }

  const gain = improvement(better, baseScore, score);
  const movement = score > baseScore ? "rose" : "fell";
  const change = `${title} ${movement} from ${baseScore.toFixed(decimals)} to ${scoreText}`;
  if (gain < -qualityTolerance) {
    return ruling("worse", `${change}; the tolerance is ${qualityTolerance} ${unit}.`);
  }
  if (gain > qualityTolerance) return ruling("better", `${change}.`);
  return ruling("same", `${statement}.`);
}
