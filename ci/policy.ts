/**
 * What a gate tolerates: the `gate` section of the config.
 *
 * @module
 */
import { z } from "zod";
import { type Artefacts, artefactsSchema } from "../bench/artefacts/measures.ts";
import type { Check } from "../bench/comparison.ts";
import { matchesId } from "../filters/catalogue.ts";

/** How much further from its ideal each measure may go, in its own unit unless noted. */
const ARTEFACT_TOLERANCES: Record<keyof Artefacts, number> = {
  /** As a share of σ. */
  measuredSigma: 0.02,
  centroidShift: 0.1,
  gain: 0.005,
  borderError: 0.01,
  anisotropy: 0.02,
  epsilon: 0.005,
  epsilon0: 0.005,
  flicker: 0.01,
  popping: 1,
  banding: 0.5,
  alphaLeak: 0.01,
  /** As a share of the footprint before. */
  nanFootprint: 0.25,
};

const thresholds = z.strictObject({
  qualityTolerance: z.number().nonnegative().optional().describe("The PSNR drop allowed, in dB"),
  minPsnr: z.number().optional().describe("A floor for every image and σ, in dB"),
  timeThreshold: z.number().positive().optional().describe("The slowdown that matters, in percent"),
  workTolerance: z.number().nonnegative().optional().describe("The growth allowed, in percent"),
  artefactTolerances: z.partialRecord(artefactsSchema.keyof(), z.number().nonnegative()).optional()
    .describe("How much further from its ideal each artefact measure may go"),
});

const acceptance = z.strictObject({
  filter: z.string().describe("An id or a glob"),
  measures: z.array(z.enum(["status", "quality", "work", "time", "artefacts"])).min(1),
  reason: z.string().min(1),
});

/** The `gate` section of a config. */
export const policySchema = thresholds.extend({
  seconds: z.number().positive().optional().describe("How long to sample times, over all cases"),
  filters: z.record(z.string(), thresholds).optional()
    .describe("Thresholds by id or glob. Later ones win"),
  accept: z.array(acceptance).optional()
    .describe("Intended trade-offs. One lapses once the base has it too"),
});

/** Thresholds and accepted trade-offs, as they were written. */
export type Policy = z.infer<typeof policySchema>;
/** The limits for one filter, with defaults filled in. */
export type Thresholds = Required<Omit<z.infer<typeof thresholds>, "minPsnr">> & {
  minPsnr?: number;
  artefactTolerances: typeof ARTEFACT_TOLERANCES;
};

/** What holds where a config is silent. */
export const DEFAULT_THRESHOLDS: Thresholds = {
  qualityTolerance: 0.1,
  timeThreshold: 10,
  workTolerance: 0,
  artefactTolerances: ARTEFACT_TOLERANCES,
};
/** How long a gate samples times, over all its cases. */
export const DEFAULT_SECONDS = 120;

/** The thresholds that hold for one filter. */
export function thresholdsFor(policy: Policy, id: string): Thresholds {
  const own = Object.entries(policy.filters ?? {}).filter(([pattern]) => matchesId(pattern, id));
  const layers = [DEFAULT_THRESHOLDS, policy, ...own.map(([, values]) => values)];
  const artefactTolerances = Object.assign({}, ...layers.map((layer) => layer.artefactTolerances));
  return Object.assign({}, ...layers, { artefactTolerances });
}

/** The policy without the acceptances that `base` already has, which were for an earlier change. */
export function withoutLapsed(policy: Policy, base: Policy): Policy {
  const old = new Set(base.accept?.map((entry) => JSON.stringify(entry)));
  return { ...policy, accept: policy.accept?.filter((entry) => !old.has(JSON.stringify(entry))) };
}

/** Why the policy lets a filter get worse in one measure, if it does. */
export function acceptedReason(
  policy: Policy,
  id: string,
  measure: Check["measure"],
): string | undefined {
  return policy.accept
    ?.find((entry) => matchesId(entry.filter, id) && entry.measures.includes(measure))?.reason;
}
