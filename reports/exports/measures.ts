/**
 * The figures of a run under stable names, for services that track them.
 *
 * @module
 */
import { caseName } from "../../bench/results/case.ts";
import type { Results } from "../../bench/results/results.ts";
import { WORK_MEASURES, WORK_NAMES } from "../../bench/results/work_measures.ts";
import { InputError } from "../../support/errors.ts";

/** Which way a figure improves. */
export type Direction = "bigger" | "smaller";

/** One figure of one case. No two share both `caseName` and `measure`. */
export interface Measure {
  caseName: string;
  /** Services key their histories on this name, so renaming one orphans its data. */
  measure: string;
  unit: string;
  better: Direction;
  value: number;
  interval?: { low: number; high: number };
}

/** Every figure of every case that is ok. Throws if two cases have one name. */
export function measuresOf(results: Pick<Results, "quality" | "timing">): Measure[] {
  const found = new Map<string, Measure>();
  function add(
    name: string,
    measure: string,
    unit: string,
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
    const better = /psnr|ssim/.test(measure) ? "bigger" : "smaller";
    found.set(key, { caseName: name, measure, unit, better, value, interval });
  }
  for (const entry of results.quality.filter(({ status }) => status === "ok")) {
    const name = caseName(entry);
    add(name, "psnr", "dB", entry.psnr);
    add(name, "own-shape-psnr", "dB", entry.ownShapePsnr);
    add(name, "ssim", "SSIM", entry.ssim);
    add(name, "max-error", "absolute error", entry.maxError);
  }
  for (const entry of results.timing.filter(({ status }) => status === "ok")) {
    const name = caseName(entry);
    const { timeMs, work } = entry;
    add(name, "time", "ms", timeMs?.median, timeMs);
    for (const key of WORK_NAMES) {
      const { column, unit } = WORK_MEASURES[key];
      add(name, column.replaceAll("_", "-"), unit, work?.[key]);
    }
  }
  return [...found.values()];
}
