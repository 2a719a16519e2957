/**
 * A change may loosen its own gate. What then passes is still shown as the loss that it is under the
 * base's tolerance.
 *
 * @module
 */
import type { FaultName } from "../artefacts/measures.ts";
import { type Check, isRegression } from "../results/comparison.ts";
import {
  budgetMsOn,
  type Budgets,
  type GatePolicy,
  type Thresholds,
  thresholdsFor,
} from "./policy.ts";

/** One limit that the base sets more tightly for a filter. */
export interface Loosening {
  /** Such as `qualityTolerance from 0.1 dB to 20 dB`. */
  change: string;
  /** The filter's thresholds, with this one as the base has it. */
  restored: Thresholds;
}

const UNITS = {
  qualityTolerance: " dB",
  timeThreshold: "%",
  predictedThreshold: "%",
  workTolerance: "%",
} as const;

/** Each of a filter's limits that the change loosened or removed. */
export function looseningsFor(policy: GatePolicy, id: string): Loosening[] {
  if (!policy.base?.filterIds.includes(id)) return [];
  const before = thresholdsFor(policy.base.policy, id);
  const after = thresholdsFor(policy, id);
  const loosenings: Loosening[] = [];
  for (const key of Object.keys(UNITS) as (keyof typeof UNITS)[]) {
    if (after[key] <= before[key]) continue;
    loosenings.push({
      change: `${key} from ${before[key]}${UNITS[key]} to ${after[key]}${UNITS[key]}`,
      restored: { ...after, [key]: before[key] },
    });
  }
  if (before.minPsnr !== undefined && (after.minPsnr ?? -Infinity) < before.minPsnr) {
    const floor = after.minPsnr === undefined ? "no floor" : `${after.minPsnr} dB`;
    loosenings.push({
      change: `minPsnr from ${before.minPsnr} dB to ${floor}`,
      restored: { ...after, minPsnr: before.minPsnr },
    });
  }
  for (const key of Object.keys(after.artefactTolerances) as (FaultName)[]) {
    const tolerance = before.artefactTolerances[key];
    if (after.artefactTolerances[key] <= tolerance) continue;
    loosenings.push({
      change: `artefactTolerances.${key} from ${tolerance} to ${after.artefactTolerances[key]}`,
      restored: { ...after, artefactTolerances: { ...after.artefactTolerances, [key]: tolerance } },
    });
  }
  return [...loosenings, ...raisedBudgets(before, after)];
}

/** Each budget for predicted time that the change raised or removed. */
function raisedBudgets({ budgets: before }: Thresholds, after: Thresholds): Loosening[] {
  const { budgets } = after;
  const loosenings: Loosening[] = [];
  function addIfRaised(
    key: string,
    [oldMs, newMs]: (number | undefined)[],
    restored: Partial<Budgets>,
  ): void {
    if (oldMs === undefined || (newMs ?? Infinity) <= oldMs) return;
    loosenings.push({
      change: `${key} from ${oldMs} ms to ${newMs === undefined ? "no budget" : `${newMs} ms`}`,
      restored: { ...after, budgets: { ...budgets, ...restored } },
    });
  }
  addIfRaised("maxPredictedMs", [before.usualMs, budgets.usualMs], { usualMs: before.usualMs });
  for (const name of new Set([...before.msByProfile.keys(), ...budgets.msByProfile.keys()])) {
    const oldMs = budgetMsOn(before, name);
    if (oldMs === undefined) continue;
    const msByProfile = new Map(budgets.msByProfile).set(name, oldMs);
    addIfRaised(`maxPredictedMs on ${name}`, [oldMs, budgetMsOn(budgets, name)], { msByProfile });
  }
  return loosenings;
}

/** A loss that passes only because of a loosening. */
export function letThrough<Loss extends Partial<Check>>(loss: Loss, { change }: Loosening): Loss {
  const loosened = `This change loosened ${change}.`;
  return { ...loss, loosened, accepted: loosened };
}

/** One verdict under a filter's thresholds, or the loss that a loosened one would hide. */
export function judgeShowingLoss<Ruling extends Pick<Check, "verdict">>(
  policy: GatePolicy,
  id: string,
  judge: (thresholds: Thresholds) => Ruling,
): Ruling {
  const ruling = judge(thresholdsFor(policy, id));
  if (isLoss(ruling) || ruling.verdict === "unsure") return ruling;
  for (const loosening of looseningsFor(policy, id)) {
    const stricter = judge(loosening.restored);
    if (isLoss(stricter)) return letThrough(stricter, loosening);
  }
  return ruling;
}

function isLoss({ verdict }: Pick<Check, "verdict">): boolean {
  return isRegression({ verdict } as Check);
}

/** A warning for each loosening, whether or not it let anything through. */
export function looseningWarnings(policy: GatePolicy): string[] {
  const ids = policy.base?.filterIds ?? [];
  const all = ids.flatMap((id) => looseningsFor(policy, id).map(({ change }) => ({ id, change })));
  return [...Map.groupBy(all, ({ change }) => change)].map(([change, alike]) => {
    const isGeneral = alike.length === ids.length && ids.length > 1;
    const filters = isGeneral ? "every filter" : alike.map(({ id }) => id).join(", ");
    return `This change loosened ${change}, for ${filters}.`;
  });
}
