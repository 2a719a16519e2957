import type { Filter } from "../filter.ts";
import { planStages, type Stage } from "../taps/chain.ts";
import { matchSigma } from "../taps/match.ts";
import { centre, halvings } from "../taps/patterns.ts";

/** Builds the mip chain as far as `level`, then samples it trilinearly, as two bilinear taps. */
function mipmapStages(level: number): Stage[] {
  const [whole, fraction] = [Math.floor(level), level % 1];
  const chain = halvings(Math.ceil(level));
  const taps = [
    ...centre(1 - fraction, chain[whole - 1] ?? "input"),
    ...centre(fraction, chain[whole]),
  ];
  return [...chain, { label: "sample the mip chain", taps }];
}

/** Level L is a box and a tent, each of 2^L pixels, so its σ is about 2^L / 2. */
function levelFor(sigma: number): number {
  const estimate = Math.log2(2 * sigma);
  return matchSigma(sigma, [Math.max(0, estimate - 1), estimate + 1], mipmapStages);
}

export const mipmap: Filter = {
  id: "mipmap",
  family: "baseline",
  summary: "Builds a mip chain and takes one trilinear sample of it.",
  source: "Williams 1983, Pyramidal parametrics",
  takes: ["levels"],
  plan: (request) => planStages(request, mipmapStages(request.levels ?? levelFor(request.sigma))),
};
