import { BenchContext } from "../../bench/context.ts";
import { type MeasuredProfile, measureProfile } from "../../bench/predict/probes/measure.ts";
import { PROBE_FORMAT } from "../../bench/predict/probes/plans.ts";
import { planAsShipped } from "../../bench/run/blur.ts";
import { CATALOGUE } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { UnsupportedError } from "../../support/errors.ts";
import type { Platform } from "../../support/platform.ts";

/** A profile that is checked on every filter that needs no compute pass, at the main σ or its own. */
export default async function catalogueProfile(platform: Platform): Promise<MeasuredProfile> {
  using context = await BenchContext.open(platform);
  const sigmaOf = (filter: Filter): number => filter.sigma ?? DEFAULTS.mainSigma;
  function isFragmentFilter(filter: Filter): boolean {
    const blur = { sigma: sigmaOf(filter), format: PROBE_FORMAT } as const;
    try {
      const { passes } = planAsShipped(context.gpu, filter, { ...DEFAULTS.softwareSize, ...blur });
      return passes.every(({ kind }) => kind === "taps" || kind === "fragment");
    } catch (error) {
      if (error instanceof UnsupportedError) return false;
      throw error;
    }
  }
  const cases = CATALOGUE.filter(isFragmentFilter)
    .map((filter) => ({ filter: filter.id, sigma: sigmaOf(filter) }));
  return await measureProfile(context, { cases });
}
