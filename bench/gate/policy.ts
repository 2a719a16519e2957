/**
 * What a gate tolerates: the `gate` section of the config.
 *
 * @module
 */
import { z } from "zod";
import { matchesId } from "../../filters/catalogue.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { type FaultName, faultsSchema } from "../artefacts/measures.ts";
import type { Check, Comparison } from "../results/comparison.ts";

const thresholds = z.strictObject({
  qualityTolerance: z.number().nonnegative().optional().describe("The PSNR drop allowed, in dB"),
  minPsnr: z.number().optional().describe(
    "A floor for every image and σ, in colour and in alpha, in dB",
  ),
  timeThreshold: z.number().positive().optional().describe("The slowdown that matters, in percent"),
  predictedThreshold: z.number().nonnegative().optional()
    .describe("The growth of predicted time allowed, in percent"),
  maxPredictedMs: z.union([z.number().positive(), z.record(z.string(), z.number().positive())])
    .optional().describe("A budget for predicted time, in ms: one for all profiles, or by name"),
  workTolerance: z.number().nonnegative().optional().describe("The growth allowed, in percent"),
  artefactTolerances: z.partialRecord(faultsSchema.keyof(), z.number().nonnegative()).optional()
    .describe("How much further from its ideal each artefact measure may go"),
});

const acceptance = z.strictObject({
  filter: z.string().describe("An id or a glob"),
  measures: z.array(
    z.enum(["status", "quality", "picture", "work", "time", "predicted", "artefacts"]),
  ).min(1),
  reason: z.string().min(1),
});

/** The `gate` section of a config. */
export const policySchema = thresholds.extend({
  seconds: z.number().positive().optional().describe("How long to sample times, over all cases"),
  strict: z.boolean().optional().describe("Fail if any case was not judged"),
  prepare: z.union([z.string().trim().min(1), z.array(z.string()).min(1)]).optional()
    .describe(
      "Makes each side's generated files: a line for the shell, or a program and its arguments",
    ),
  filters: z.record(z.string(), thresholds).optional()
    .describe("Thresholds by id or glob. Later ones win"),
  accept: z.array(acceptance).optional()
    .describe("Intended trade-offs. One lapses once the base has it too"),
});

/** Thresholds and accepted trade-offs, as they were written. */
export type Policy = z.infer<typeof policySchema>;
/** A policy, with what a gate knows of the change that it is applied to. It is plain data. */
export interface GatePolicy extends Policy, Pick<Comparison, "warnings" | "lapsed"> {
  /** The base's own policy and filters, from which loosened tolerances are told. */
  base?: { policy: Policy; filterIds: string[] };
  /** The plug-ins that must each have a judged case. */
  pluginIds?: string[];
}
/** The most that one filter may be predicted to take, in milliseconds. */
export interface Budgets {
  /** For each profile that has none of its own. */
  usualMs?: number;
  msByProfile: ReadonlyMap<string, number>;
}
/** The limits for one filter, with defaults filled in. */
export type Thresholds =
  & Required<Omit<z.infer<typeof thresholds>, "minPsnr" | "maxPredictedMs">>
  & {
    budgets: Budgets;
    minPsnr?: number;
    artefactTolerances: Record<FaultName, number>;
  };

/** The thresholds that hold for one filter. */
export function thresholdsFor(policy: Policy, id: string): Thresholds {
  const overrides = Object.entries(policy.filters ?? {})
    .filter(([pattern]) => matchesId(pattern, id))
    .map(([, values]) => values);
  // Later layers win. Artefact tolerances are laid over each other one measure at a time.
  const layers: z.infer<typeof thresholds>[] = [DEFAULTS.gate, policy, ...overrides];
  const artefactTolerances = Object.assign({}, ...layers.map((layer) => layer.artefactTolerances));
  return Object.assign({}, ...layers, { artefactTolerances, budgets: budgetsOf(layers) });
}

/** A number replaces every budget before it, and budgets by name replace only their own. */
function budgetsOf(layers: readonly z.infer<typeof thresholds>[]): Budgets {
  let budgets: Budgets = { msByProfile: new Map() };
  for (const { maxPredictedMs = {} } of layers) {
    budgets = typeof maxPredictedMs === "number"
      ? { usualMs: maxPredictedMs, msByProfile: new Map() }
      : {
        ...budgets,
        msByProfile: new Map([...budgets.msByProfile, ...Object.entries(maxPredictedMs)]),
      };
  }
  return budgets;
}

/** The budget on one profile, if there is one. */
export function budgetMsOn({ usualMs, msByProfile }: Budgets, profile: string): number | undefined {
  return msByProfile.get(profile) ?? usualMs;
}

/** Refuses a budget that none of the judged profiles would be held to. */
export function requireProfilesForBudgets(
  policy: Policy,
  profiles: readonly { name: string }[] = [],
): void {
  const names = profiles.map(({ name }) => name);
  const advice = `Name it with --profile or the config's "profile", or remove the budget.`;
  for (const { maxPredictedMs } of [policy, ...Object.values(policy.filters ?? {})]) {
    if (maxPredictedMs === undefined) continue;
    if (names.length === 0) {
      throw new InputError(`"maxPredictedMs" needs a profile to predict with. ${advice}`);
    }
    if (typeof maxPredictedMs === "number") continue;
    const unknown = Object.keys(maxPredictedMs).find((name) => !names.includes(name));
    if (unknown === undefined) continue;
    throw new InputError(
      `"maxPredictedMs" has a budget for the profile "${unknown}", which is not among those in use: ${
        names.join(", ")
      }. ${advice}`,
    );
  }
}

/** The policy with the acceptances that `base` already has, which were for an earlier change, set aside. */
export function withoutLapsed(policy: Policy, base: Policy): GatePolicy {
  const inBase = new Set(base.accept?.map((entry) => JSON.stringify(entry)));
  const { lapsed, accept } = Object.groupBy(
    policy.accept ?? [],
    (entry) => inBase.has(JSON.stringify(entry)) ? "lapsed" : "accept",
  );
  return { ...policy, accept, lapsed };
}

/** Why the policy lets a filter get worse in one measure, if it does. Quality covers the picture. */
export function acceptedReason(
  policy: Policy,
  id: string,
  measure: Check["measure"],
): string | undefined {
  const covers = (accepted: string): boolean =>
    accepted === measure || (accepted === "quality" && measure === "picture");
  return policy.accept
    ?.find((entry) => matchesId(entry.filter, id) && entry.measures.some(covers))?.reason;
}
