/**
 * Kraus 2009, Quasi-convolution pyramidal blurring. Each analysis mask is (a, ½ − a, ½ − a, a).
 *
 * @module
 */
import { memoised } from "../../support/memoise.ts";
import type { Filter } from "../filter.ts";
import { KRAUS } from "../sources.ts";
import { planStages } from "../taps/chain.ts";
import { matchSigma } from "../taps/match.ts";
import { centre, diagonals, doublings, halvings } from "../taps/patterns.ts";
import type { Stage } from "../taps/stage.ts";

/** The outer weight `a` of each published mask. */
export const MASKS = { box2: 0, box4: 1 / 4, quad: 1 / 8, quasi: 13 / 64 } as const;

/** One halving for each level, as four bilinear taps, or one where they coincide (§6). */
function analysis(a: number, count: number): Stage[] {
  return halvings(count, a === 0 ? centre() : diagonals(0.5 + 2 * a));
}

/** The 4×4 box in two taps (§6): 2×2 means on a staggered grid, then the mean of four of those. */
function inTwoPasses(halving: Stage): Stage[] {
  const label = `${halving.label}, staggered`;
  return [
    { ...halving, label, staggered: true, taps: [{ dx: -1, dy: -1, weight: 1 }] },
    { ...halving, taps: [{ dx: 0.5, dy: 0.5, weight: 1 }] },
  ];
}

/** A pyramid of any real depth. Synthesis is one bilinear tap a level. */
export function pyramidStages(a: number, levels: number, twoPass = false): Stage[] {
  const [whole, fraction] = [Math.floor(levels), levels % 1];
  const steps = analysis(a, Math.ceil(levels)).map((step) => twoPass ? inTwoPasses(step) : [step]);
  if (levels === 0) return [{ label: "copy", taps: centre() }];
  if (fraction === 0) return [...steps.flat(), ...doublings(whole)];
  // §5: go one level further, come back, and blend with the level that was left.
  const blend: Stage = {
    label: "blend two levels",
    scale: 2 ** whole,
    taps: [...centre(fraction), ...centre(1 - fraction, steps[whole - 1]?.at(-1) ?? "input")],
  };
  return [...steps.flat(), blend, ...doublings(whole)];
}

/** The depth that best stands for σ. At whole levels L, σ² = (4a + 1)(4^L − 1) / 3. */
function levelsFor(a: number, sigma: number): number {
  const estimate = Math.log2(1 + 3 * sigma ** 2 / (4 * a + 1)) / 2;
  const bounds: [number, number] = [Math.max(0, estimate - 0.5), estimate + 0.5];
  return matchSigma(sigma, bounds, (levels) => pyramidStages(a, levels));
}

function pyramid(mask: keyof typeof MASKS, summary: string): Filter {
  const a = MASKS[mask];
  const levelsAt = memoised((sigma: number) => levelsFor(a, sigma));
  return {
    id: `pyramid-${mask}`,
    family: "pyramid",
    summary,
    source: KRAUS,
    takes: ["levels"],
    plan(request) {
      const levels = request.levels ?? levelsAt(request.sigma);
      return planStages(request, pyramidStages(a, levels, mask === "box4"));
    },
  };
}

/** One filter for each published mask. */
export const pyramids: Filter[] = [
  pyramid("box2", "A pyramid that halves with a 2×2 box: one tap a level, and visibly blocky."),
  pyramid("box4", "A pyramid that halves with a 4×4 box, in two passes of one tap."),
  pyramid("quad", "A pyramid that halves with the quadratic B-spline mask 1-3-3-1, in four taps."),
  pyramid("quasi", "A pyramid that halves with 13-19-19-13, the mask designed not to shimmer."),
];
