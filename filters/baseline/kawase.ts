import { memoised } from "../../support/memoise.ts";
import { minimise, range } from "../../support/numbers.ts";
import type { Filter } from "../filter.ts";
import { planStages } from "../taps/chain.ts";
import { matchSigma } from "../taps/match.ts";
import { diagonals } from "../taps/patterns.ts";
import type { Stage } from "../taps/stage.ts";

/**
 * Pass k has taps at ±(k + ½). A fraction of a pass has that share of its offset, so a new pass
 * starts as a copy, and an animated σ does not pop.
 */
function kawaseStages(passes: number): Stage[] {
  return range(Math.ceil(passes)).map((k) => ({
    label: `pass ${k + 1}`,
    taps: diagonals(Math.min(1, passes - k) * (k + 0.5)),
  }));
}

/** What a pass adds along each axis, with the blur of its bilinear taps. */
function varianceOf(offset: number): number {
  return offset ** 2 + (offset % 1) * (1 - offset % 1);
}

/**
 * The passes, by their variance. The least-squares rule of `taps/match.ts` would jump, since it
 * prefers whole passes. It is followed on average: with no tails, the kernel is best a little
 * narrow, by 6% at two passes and 1% at twenty.
 */
function passesFor(sigma: number): number {
  const stretch = 1 - 0.3 / (Math.cbrt(3 * sigma ** 2) + 3);
  let whole = 0;
  let remaining = (stretch * sigma) ** 2;
  while (remaining > varianceOf(whole + 0.5)) {
    remaining -= varianceOf(whole + 0.5);
    whole++;
  }
  const fraction = minimise(
    (share) => Math.abs(varianceOf(share * (whole + 0.5)) - remaining),
    0,
    1,
  );
  // Within the first pass that rule cannot jump, and it is all but exact.
  return Math.max(whole + fraction, sigma < 1 ? matchSigma(sigma, [0, 1], kawaseStages) : 0);
}

/** With few passes that average is rough. This is what the rule itself multiplies σ by there. */
const correctionAt = memoised((sigma: number): number => {
  if (sigma <= 1 || sigma >= 4) return 1;
  return matchSigma(sigma, [0.97, 1.03], (factor) => kawaseStages(passesFor(factor * sigma)));
});

/** σ with that correction, which is interpolated between half pixels so that it cannot jump. */
function corrected(sigma: number): number {
  const below = Math.floor(2 * sigma) / 2;
  const share = 2 * (sigma - below);
  return sigma * ((1 - share) * correctionAt(below) + share * correctionAt(below + 0.5));
}

/** Kawase's filter, with a fractional last pass. */
export const kawase: Filter = {
  id: "kawase",
  family: "baseline",
  summary: "Full-size passes of four diagonal taps, each pass reaching one pixel further.",
  source: "Kawase 2003, Frame buffer postprocessing effects in DOUBLE-S.T.E.A.L",
  plan: (request) => planStages(request, kawaseStages(passesFor(corrected(request.sigma)))),
};
