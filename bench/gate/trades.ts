/**
 * More reads for fewer passes may be a good trade, which no single count can tell. Predicted time
 * weighs the counts against each other, so where it is known it decides.
 *
 * @module
 */
import { unique } from "../../support/numbers.ts";
import { type Check, isRegression } from "../results/comparison.ts";
import type { Finding } from "./judge.ts";
import { blurAndScene } from "./judge_predictions.ts";

/**
 * Lets a case's grown work pass if every profile predicts both of its sides, and none that it is
 * worse. On a software adapter, its slower time passes too.
 */
export function allowTrades(findings: readonly Finding[], { isSoftware = false } = {}): Finding[] {
  const predictionsByCase = Map.groupBy(
    findings.filter(({ check }) => check.measure === "predicted" && check.budgetMs === undefined),
    ({ entry }) => blurAndScene(entry),
  );
  return findings.map((finding) => {
    const { entry, check } = finding;
    const isTradable = check.measure === "work" || (check.measure === "time" && isSoftware);
    if (!isTradable || !isRegression(check)) return finding;
    const predictions = predictionsByCase.get(blurAndScene(entry))?.map(({ check }) => check);
    if (!predictions?.every(isNoWorse)) return finding;
    const names = unique(predictions.map(({ profile }) => profile!)).join(", ");
    const cause = check.measure === "time" ? "a software adapter's time is a CPU's, and " : "";
    const traded = `It passes, since ${cause}predicted time is within its threshold on ${names}.`;
    return { ...finding, check: { ...check, traded, accepted: traded } };
  });
}

function isNoWorse({ verdict }: Check): boolean {
  return verdict === "same" || verdict === "better";
}
