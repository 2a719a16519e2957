/**
 * Predictions, put where times go so that the same tables and charts show both. Nothing made here
 * is stored or exported. Pages run this too, so it imports no package.
 *
 * @module
 */
import { sizeName } from "../../image/image.ts";
import { unique } from "../../support/numbers.ts";
import type { Profile } from "../predict/profile.ts";
import { caseKey, settingsOf } from "./case.ts";
import type { Prediction, Results, TimingCase } from "./results.ts";
import type { ShownTimingCase } from "./summary.ts";

/** A run for display. With `predictedFor`, its `timing` holds that profile's predictions. */
export interface ShownResults extends Results {
  timing: ShownTimingCase[];
  predictedFor?: Profile;
}

/** A case that was both timed and predicted, by a profile of the adapter that timed it. */
export interface CheckedPrediction {
  timed: TimingCase;
  measuredMs: number;
  predictedMs: number;
  /** Predicted over measured, less 1. */
  error: number;
}

const FULL_HD = "1920x1080";

/** The profiles that a run has predictions of a uniform blur for. */
export function predictingProfiles(results: Results): Profile[] {
  return (results.profiles ?? []).filter((profile) => predictionsOf(results, profile).length > 0);
}

/** The sizes at which a profile's predictions are shown: those asked for, or else 1080p. */
export function predictedSizes(results: Results, profile: Profile): string[] {
  const sizes = unique(predictionsOf(results, profile).map(sizeName));
  return !results.settings?.size?.length && sizes.includes(FULL_HD) ? [FULL_HD] : sizes;
}

/** A run with a profile's predictions in place of its times. A lower bound is no time. */
export function withPredictedTimes(results: Results, profile: Profile): ShownResults {
  const sizes = predictedSizes(results, profile);
  const workByKey = new Map(results.timing.map((entry) => [caseKey(entry), entry.work]));
  const timing = predictionsOf(results, profile)
    .filter((prediction) => sizes.includes(sizeName(prediction)))
    .map((prediction) => ({
      ...shownCase(prediction, profile),
      work: workByKey.get(caseKey(prediction)),
    }));
  return { ...results, timing, timedTogether: undefined, predictedFor: profile };
}

/** Each timed case beside its prediction. Empty unless the profile was measured on this adapter. */
export function checkedPredictions(results: Results, profile: Profile): CheckedPrediction[] {
  if (!isOwnProfile(results, profile)) return [];
  const byKey = new Map(predictionsOf(results, profile).map((entry) => [caseKey(entry), entry]));
  return results.timing.flatMap((timed) => {
    const { predictedMs, lowerBound } = byKey.get(caseKey(timed)) ?? {};
    const measuredMs = timed.timeMs?.median;
    if (!measuredMs || predictedMs === undefined || lowerBound !== undefined) return [];
    return [{ timed, measuredMs, predictedMs, error: predictedMs / measuredMs - 1 }];
  });
}

/** A profile's predictions under the scenes' blur maps, as cases. A lower bound is no time. */
export function predictedSceneTiming(results: Results, profile: Profile): ShownTimingCase[] {
  return (results.predictions ?? [])
    .filter((prediction) => prediction.profile === profile.name && prediction.scene !== undefined)
    .map((prediction) => ({ ...shownCase(prediction, profile), scene: prediction.scene }));
}

function isOwnProfile({ environment }: Results, { adapter }: Profile): boolean {
  const fields = ["vendor", "architecture", "device", "description"] as const;
  return fields.every((field) => adapter?.[field] === environment.adapter[field]);
}

function predictionsOf({ predictions = [] }: Results, { name }: Profile): Prediction[] {
  return predictions.filter(({ profile, scene }) => profile === name && scene === undefined);
}

function shownCase(prediction: Prediction, profile: Profile): ShownTimingCase {
  const { filter, family, ownBorder, predictedMs, lowerBound, reason } = prediction;
  const identity = { filter, family, ownBorder, ...settingsOf(prediction, "frame", "blur") };
  if (predictedMs === undefined) {
    const why = reason ?? "no reason recorded";
    return { ...identity, status: "skipped", reason: `no prediction: ${why}` };
  }
  if (lowerBound !== undefined) {
    return {
      ...identity,
      status: "skipped",
      reason: `only a lower bound: ${lowerBound}`,
      lowerBoundMs: predictedMs,
    };
  }
  const error = profile.error?.median ?? 0;
  const timeMs = {
    median: predictedMs,
    low: predictedMs * Math.max(0, 1 - error),
    high: predictedMs * (1 + error),
    samples: [],
    predictedFor: profile,
  };
  return { ...identity, status: "ok", timeMs };
}
