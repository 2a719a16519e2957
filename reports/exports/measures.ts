/**
 * The figures of a run under stable names, for services that track them.
 *
 * @module
 */
import { caseName } from "../../bench/results/case.ts";
import type { Results } from "../../bench/results/results.ts";
import { InputError } from "../../support/errors.ts";

/** Which way a figure improves. */
export type Direction = "bigger" | "smaller";

/** One figure of one case. No two share both `caseName` and `measure`. */
export interface Measure {
  caseName: string;
  measure: keyof typeof KINDS;
  unit: string;
  better: Direction;
  value: number;
  interval?: { low: number; high: number };
}

/** Services key their histories on these names, so renaming one orphans its data. */
const KINDS = {
  "psnr": { unit: "dB", better: "bigger" },
  "own-shape-psnr": { unit: "dB", better: "bigger" },
  "ssim": { unit: "SSIM", better: "bigger" },
  "max-error": { unit: "absolute error", better: "smaller" },
  "time": { unit: "ms", better: "smaller" },
  "passes": { unit: "passes", better: "smaller" },
  "samples-per-pixel": { unit: "samples/pixel", better: "smaller" },
  "texels-written": { unit: "texels", better: "smaller" },
  "invocations": { unit: "invocations", better: "smaller" },
} as const;

/** Every figure of every case that is ok. Throws if two cases have one name. */
export function measuresOf(results: Pick<Results, "quality" | "timing">): Measure[] {
  const found = new Map<string, Measure>();
  function add(
    name: string,
    measure: Measure["measure"],
    value?: number,
    interval?: Measure["interval"],
  ): void {
    if (value === undefined) return;
    const key = `${measure} ${name}`;
    if (found.has(key)) {
      throw new InputError(
        `Cannot export "${name}": two cases have this name. Remove or rename one and run again.`,
      );
    }
    found.set(key, { caseName: name, measure, ...KINDS[measure], value, interval });
  }
  for (const entry of results.quality.filter(({ status }) => status === "ok")) {
    const name = caseName(entry);
    add(name, "psnr", entry.psnr);
    add(name, "own-shape-psnr", entry.ownShapePsnr);
    add(name, "ssim", entry.ssim);
    add(name, "max-error", entry.maxError);
  }
  for (const entry of results.timing.filter(({ status }) => status === "ok")) {
    const [name, { timeMs, work }] = [caseName(entry), entry];
    add(name, "time", timeMs?.median, timeMs);
    add(name, "passes", work?.passes);
    add(name, "samples-per-pixel", work?.samplesPerPixel);
    add(name, "texels-written", work?.texelsWritten);
    add(name, "invocations", work?.invocations);
  }
  return [...found.values()];
}
