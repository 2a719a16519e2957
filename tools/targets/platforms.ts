import { DENO } from "../../host/platform.ts";
import { callInBrowser } from "../in_browser.ts";
import timerRatios from "../platforms/timer_ratios.ts";
import { show } from "./measure.ts";

/** The timer against a plain loop, under Deno and in Chromium. */
export async function timers(): Promise<void> {
  const inChromium = await callInBrowser<[string, number][]>(
    new URL("../platforms/timer_ratios.ts", import.meta.url),
    "astronaut",
  );
  for (
    const [where, ratios] of [["Deno", await timerRatios(DENO)], ["Chromium", inChromium]] as const
  ) {
    for (const [name, ratio] of ratios) {
      show(`${where}, ${name}: % from a plain loop`, 100 * Math.abs(ratio - 1), { most: 10 });
    }
  }
}
