import type { Measure } from "../../bench/history/trends.ts";
import { formatMs } from "../page/format.ts";

/** Each measure's name, and how its values are written. */
export const MEASURES: Record<Measure, { title: string; show: (value: number) => string }> = {
  psnr: { title: "PSNR", show: (psnr) => `${psnr.toFixed(3)} dB` },
  time: { title: "Time", show: (timeMs) => `${formatMs(timeMs)} ms` },
  samplesPerPixel: { title: "Samples per pixel", show: (count) => String(+count.toPrecision(8)) },
  passes: { title: "Passes", show: String },
  texelsWritten: { title: "Texels written", show: String },
  invocations: { title: "Invocations", show: String },
};
