import assert from "node:assert/strict";
import { BUILT_IN_PROFILES } from "../bench/predict/built_in.ts";
import { predictFrame } from "../bench/predict/model.ts";
import { fittedProfile } from "./fit_profiles.ts";
import { DATA_SHEETS } from "./profiles/data_sheets.ts";
import { publishedTimes } from "./profiles/published_work.ts";

for (const [name, sheet] of Object.entries(DATA_SHEETS)) {
  Deno.test(`${name} is what the published times give, within its data sheet`, () => {
    const stored = BUILT_IN_PROFILES.find((profile) => profile.name === name)!;
    const fresh = fittedProfile(name);
    const stale = "It is stale. Run tools/fit_profiles.ts.";
    assert.ok(Math.abs(stored.error!.median - fresh.error!.median) < 0.01, stale);
    assert.ok(Math.abs(stored.error!.worst - fresh.error!.worst) < 0.01, stale);
    for (const { work } of publishedTimes(name).observations) {
      const { predictedMs, lowerBound } = predictFrame(stored, work);
      assert.equal(lowerBound, undefined);
      assert.ok(Math.abs(predictedMs! / predictFrame(fresh, work).predictedMs! - 1) < 0.01, stale);
    }
    assert.ok(stored.rates.gigabytesPerSecond <= sheet.gigabytesPerSecond);
    for (const key of ["gigaSamplesPerSecond", "gigaPixelsPerSecond"] as const) {
      assert.ok(Math.max(...Object.values(stored.rates[key])) <= sheet[key]);
    }
  });
}
