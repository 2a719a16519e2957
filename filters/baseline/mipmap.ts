import { memoised } from "../../support/memoise.ts";
import { minimise } from "../../support/numbers.ts";
import type { Filter } from "../filter.ts";
import { planStages } from "../taps/chain.ts";
import { aliasingError } from "../taps/aliasing.ts";
import { distanceFromGaussian } from "../taps/match.ts";
import { centre, halvings } from "../taps/patterns.ts";
import type { Stage, StageTap } from "../taps/stage.ts";

/** Builds the mip chain as far as `level`, then samples it trilinearly, as two bilinear taps. */
function mipmapStages(level: number): Stage[] {
  const whole = Math.floor(level);
  const fraction = level % 1;
  const chain = halvings(Math.ceil(level));
  const taps = [
    ...centre(1 - fraction, chain[whole - 1] ?? "input"),
    ...centre(fraction, chain[whole]),
  ];
  return [...chain, { label: "sample the mip chain", taps }];
}

/**
 * Stages whose last has one full-size tap, which is what a trilinear sample is to a GPU. Both levels
 * are linear between the corners of the next finer level's texels, so they are blended there.
 */
function withOneTap(stages: Stage[]): Stage[] {
  const { label, taps } = stages.at(-1)!;
  const scaleOf = ({ from }: StageTap): number => from === "input" ? 1 : from?.scale ?? 1;
  const scale = scaleOf(taps[0]!) / 2;
  if (taps.length < 2 || scale < 4) return stages;
  const onCorners = taps.map((tap) => {
    const offset = -0.5 * scale / scaleOf(tap);
    return { ...tap, dx: offset, dy: offset };
  });
  return [
    ...stages.slice(0, -1),
    { label: "blend two levels", scale, staggered: true, taps: onCorners },
    { label, taps: [{ dx: 0.5, dy: 0.5, weight: 1 }] },
  ];
}

/** Level L is a box and a tent, each of 2^L pixels, so its σ is about 2^L / 2. */
const levelFor = memoised((sigma: number): number => {
  const estimate = Math.log2(2 * sigma);
  // A deeper level aliases so much more that the best level is lower than its mean response says.
  const errorAt = (level: number): number => {
    const stages = mipmapStages(level);
    return distanceFromGaussian(sigma, stages) + aliasingError(sigma, stages);
  };
  return minimise(errorAt, Math.max(0, estimate - 1), estimate + 1);
});

/** One trilinear sample of a mip chain. */
export const mipmap: Filter = {
  id: "mipmap",
  family: "baseline",
  summary: "Builds a mip chain and takes one trilinear sample of it.",
  source: "Williams 1983, Pyramidal parametrics",
  takes: ["levels"],
  levelsAt: levelFor,
  plan: (request) =>
    planStages(request, withOneTap(mipmapStages(request.levels ?? levelFor(request.sigma)))),
};
