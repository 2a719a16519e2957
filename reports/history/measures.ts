import type { Measure } from "../../bench/history/trends.ts";
import { WORK_MEASURES } from "../../bench/results/work_measures.ts";
import { formatMs } from "../../support/numbers.ts";

/** A measure's name, and how its values are written. */
export function wordingOf(measure: Measure): { title: string; show: (value: number) => string } {
  if (measure === "psnr") return { title: "PSNR", show: (psnr) => `${psnr.toFixed(3)} dB` };
  if (measure === "time") return { title: "Time", show: (timeMs) => `${formatMs(timeMs)} ms` };
  return { title: WORK_MEASURES[measure].title, show: (count) => String(+count.toFixed(6)) };
}
