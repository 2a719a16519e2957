import { range } from "../../support/numbers.ts";
import type { Filter } from "../filter.ts";
import { planStages, type Stage } from "../taps/chain.ts";
import { matchSigma } from "../taps/match.ts";
import { diagonals } from "../taps/patterns.ts";

/** Pass k has taps at ±(k + ½). The last one is free, so that σ is continuous. */
function kawaseStages(passes: number, lastOffset: number): Stage[] {
  return range(passes).map((k) => ({
    label: `pass ${k + 1}`,
    taps: diagonals(k === passes - 1 ? lastOffset : k + 0.5),
  }));
}

/** The number of passes whose variance is nearest to σ². Pass k adds (k + ½)² + ¼. */
function passesFor(sigma: number): number {
  let [passes, variance] = [1, 0.5];
  for (;; passes++) {
    const added = (passes + 0.5) ** 2 + 0.25;
    if (variance + added / 2 > sigma ** 2) return passes;
    variance += added;
  }
}

export const kawase: Filter = {
  id: "kawase",
  family: "baseline",
  summary: "Full-size passes of four diagonal taps, each pass reaching one pixel further.",
  source: "Kawase 2003, Frame buffer postprocessing effects in DOUBLE-S.T.E.A.L",
  plan(request) {
    const passes = passesFor(request.sigma);
    const stagesFor = (offset: number): Stage[] => kawaseStages(passes, offset);
    return planStages(request, stagesFor(matchSigma(request.sigma, [0, 1.4 * passes], stagesFor)));
  },
};
