import type { Results } from "../../bench/results/results.ts";
import { type Direction, measuresOf } from "./measures.ts";

/** One entry of github-action-benchmark's custom format. */
export interface GithubBenchmark {
  name: string;
  unit: string;
  value: number;
  /** Text for the point's tooltip. */
  extra?: string;
}

/** The input of the action's `customBiggerIsBetter` or `customSmallerIsBetter` tool. */
export function githubBenchmarks(results: Results, direction: Direction): GithubBenchmark[] {
  return measuresOf(results).filter(({ better }) => better === direction)
    .map(({ caseName, measure, unit, value, oneFrame }) => ({
      name: `${caseName}: ${measure}`,
      unit,
      value,
      ...(oneFrame ? { extra: "The time of one frame, whose error is unknown" } : {}),
    }));
}
