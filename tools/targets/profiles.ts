import { median } from "simple-statistics";
import {
  errorOf,
  type MeasuredProfile,
  type ProfileCheck,
} from "../../bench/predict/probes/measure.ts";
import { DENO } from "../../host/platform.ts";
import { callInBrowser } from "../in_browser.ts";
import catalogueProfile from "../platforms/catalogue_profile.ts";
import { show } from "./measure.ts";

const MOST_PERCENT = { median: 15, worst: 40 };
/** Two filters' order is judged where one's measured time is over this many times the other's. */
const CLEAR_RATIO = 1.25;
/** So many of the worst filters are named, and any other that misses the target. */
const NAMED = 3;

/** The catalogue's fragment filters, predicted from probes alone, under Deno and in Chromium. */
export async function profiles(): Promise<void> {
  const module = new URL("../platforms/catalogue_profile.ts", import.meta.url);
  showErrors(await catalogueProfile(DENO));
  showErrors(await callInBrowser<MeasuredProfile>(module, "astronaut"));
}

function showErrors({ profile: { name }, checks, unmeasured }: MeasuredProfile): void {
  const percents = checks.map((check) => 100 * errorOf(check));
  const what = `${name}, ${checks.length} filters`;
  show(`${what}: median error, %`, median(percents), { most: MOST_PERCENT.median });
  show(`${what}: worst error, %`, Math.max(...percents), { most: MOST_PERCENT.worst });
  const orders = ordersOf(checks);
  const right = orders.filter((isRight) => isRight).length;
  show(`${name}, ${orders.length} pairs over 25% apart: % in order`, 100 * right / orders.length);
  const worst = checks.toSorted((a, b) => errorOf(b) - errorOf(a))
    .filter((check, place) => place < NAMED || 100 * errorOf(check) > MOST_PERCENT.worst);
  for (const { filter, sigma, predictedMs, measuredMs } of worst) {
    show(`  ${filter} at σ ${sigma}: predicted over measured`, predictedMs / measuredMs);
  }
  for (const { name, reason } of unmeasured) console.log(`  Not timed: ${name}: ${reason}`);
}

/** For each pair that is clearly apart, whether the slower was predicted to be slower. */
function ordersOf(checks: readonly ProfileCheck[]): boolean[] {
  return checks.flatMap((slower) =>
    checks.filter((faster) => slower.measuredMs > CLEAR_RATIO * faster.measuredMs)
      .map((faster) => slower.predictedMs > faster.predictedMs)
  );
}
