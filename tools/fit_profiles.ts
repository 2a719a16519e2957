/**
 * Writes the built-in profiles, from published times and data sheets. It needs no GPU:
 * `deno run -A tools/fit_profiles.ts && deno fmt bench/predict/profiles`.
 *
 * @module
 */
import { fileURLToPath } from "node:url";
import { type Profile, PROFILE_VERSION } from "../bench/predict/profile.ts";
import { writeJson } from "../host/json.ts";
import { unique } from "../support/numbers.ts";
import { DATA_SHEETS, MALI_T760 } from "./profiles/data_sheets.ts";
import { errorOf, fitRates, leaveOneFilterOut, peakRates } from "./profiles/fit.ts";
import { publishedTimes } from "./profiles/published_work.ts";

/** The profile of a GPU in `DATA_SHEETS`. */
export function fittedProfile(name: string): Profile {
  const sheet = DATA_SHEETS[name]!;
  const times = publishedTimes(name);
  const { median, worst } = errorOf(leaveOneFilterOut(sheet, times));
  const filters = unique(times.observations.map(({ filter }) => filter));
  return {
    schemaVersion: PROFILE_VERSION,
    name,
    source: `${sheet.title}, fitted to times by ${times.source}`,
    kind: "fitted",
    ...fitRates(sheet, times),
    covers: { formats: [times.format], work: [] },
    error: {
      median: Number(median.toFixed(3)),
      worst: Number(worst.toFixed(3)),
      basis: `${times.observations.length} published times of ${filters.length} filters, ` +
        "each by a fit to the other filters",
    },
  };
}

const MALI_PROFILE: Profile = {
  schemaVersion: PROFILE_VERSION,
  name: "mali-t760",
  source: `${MALI_T760.title}, from the peak rates in Arm's guide to the Midgard shader core`,
  kind: "lower-bound",
  rates: peakRates(MALI_T760),
  exponent: 64,
  covers: { formats: [], work: [] },
};

if (import.meta.main) {
  for (const profile of [...Object.keys(DATA_SHEETS).map(fittedProfile), MALI_PROFILE]) {
    const url = new URL(`../bench/predict/profiles/${profile.name}.json`, import.meta.url);
    writeJson(fileURLToPath(url), profile);
  }
}
