import { memoised } from "../../support/memoise.ts";
import type { Filter } from "../filter.ts";
import { planStages } from "../taps/chain.ts";
import { matchSigma } from "../taps/match.ts";
import { axials, centre, diagonals, doublings, halvings } from "../taps/patterns.ts";
import type { Stage } from "../taps/stage.ts";

/** At offset 1, L levels have σ near 2^L. Below this share of it, the smaller offset aliases more than one level fewer does. */
const MIN_STRETCH = 0.82;

/** `offset` is in source texels. */
function dualStages(levels: number, offset: number): Stage[] {
  return [
    ...halvings(levels, [...centre(4 / 8), ...diagonals(offset, 4 / 8)]),
    ...doublings(levels, [...axials(offset, 4 / 12), ...diagonals(offset / 2, 8 / 12)]),
  ];
}

/** One level with no offset has σ 1. A smaller blur mixes it with the input. */
function mixedStages(share: number): Stage[] {
  return [...halvings(1), {
    label: "mix",
    taps: [...centre(share), ...centre(1 - share, "input")],
  }];
}

const stagesFor = memoised((sigma: number): Stage[] => {
  if (sigma < 1) return mixedStages(matchSigma(sigma, [0, 1], mixedStages));

  const levels = Math.max(1, Math.floor(Math.log2(sigma / MIN_STRETCH)));
  return dualStages(levels, matchSigma(sigma, [0, 2.5], (offset) => dualStages(levels, offset)));
});

/** Bjørge's dual filter. */
export const dual: Filter = {
  id: "dual",
  family: "baseline",
  summary: "Halves with five taps and doubles with eight, level by level.",
  source: "Bjørge 2015, Bandwidth-efficient rendering",
  plan: (request) => planStages(request, stagesFor(request.sigma)),
};
