import { DENO } from "../../host/platform.ts";
import { callInBrowser } from "../in_browser.ts";
import timerRatios, { type TimerRatio } from "../platforms/timer_ratios.ts";
import { show } from "./measure.ts";

/** The timer against a plain loop, under Deno and in Chromium. */
export async function timers(): Promise<void> {
  const module = new URL("../platforms/timer_ratios.ts", import.meta.url);
  const inChromium = await callInBrowser<TimerRatio[]>(module, "astronaut");
  const byPlatform = { Deno: await timerRatios(DENO), Chromium: inChromium };
  for (const [where, ratios] of Object.entries(byPlatform)) {
    for (const { name, ratio } of ratios) {
      show(`${where}, ${name}: % from a plain loop`, 100 * Math.abs(ratio - 1), { most: 10 });
    }
  }
}
