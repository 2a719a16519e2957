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
import type { Stage, StageTap } from "../taps/stage.ts";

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

/** Whole pyramids, each with its mask and its share of the result. */
export type Blend = readonly { a: number; share: number }[];

/** Pyramids of any real depth. Synthesis is one bilinear tap a level, and they all share it. */
export function pyramidStages(blend: Blend, levels: number, twoPass = false): Stage[] {
  const whole = Math.floor(levels);
  const fraction = levels % 1;
  if (levels === 0) return [{ label: "copy", taps: centre() }];
  // For each mask, and then each level, the one or two stages that halve to it.
  const chains = blend.map(({ a }) => {
    const steps = analysis(a, Math.ceil(levels));
    const inTwo = twoPass && a === MASKS.box4;
    return steps.map((step) => inTwo ? inTwoPasses(step) : [step]);
  });
  for (const chain of chains) {
    const first = chain[0]![0]!;
    first.taps = first.taps.map((tap) => ({ ...tap, from: "input" }));
  }
  const atLevel = (level: number, weight: number): StageTap[] =>
    level === 0
      ? centre(weight, "input")
      : blend.flatMap(({ share }, n) => centre(weight * share, chains[n]![level - 1]!.at(-1)));
  const down = chains.flat(2);
  if (fraction === 0) {
    const [first, ...rest] = doublings(whole);
    return [...down, { ...first!, taps: atLevel(whole, 1) }, ...rest];
  }
  // §5: go one level further, come back, and blend with the level that was left.
  const taps = [...atLevel(whole + 1, fraction), ...atLevel(whole, 1 - fraction)];
  return [...down, { label: "blend two levels", scale: 2 ** whole, taps }, ...doublings(whole)];
}

/** The depth that best stands for σ. At whole levels L, σ² = (4a + 1)(4^L − 1) / 3. */
function levelsFor(blend: Blend, sigma: number): number {
  const a = blend.reduce((mean, { a, share }) => mean + a * share, 0);
  const estimate = Math.log2(1 + 3 * sigma ** 2 / (4 * a + 1)) / 2;
  const bounds: [number, number] = [Math.max(0, estimate - 0.5), estimate + 0.5];
  return matchSigma(sigma, bounds, (levels) => pyramidStages(blend, levels));
}

/** The blend of two pyramids in equation 10. */
const BLEND: Blend = [{ a: MASKS.box4, share: 5 / 8 }, { a: MASKS.quad, share: 3 / 8 }];

function pyramid(mask: keyof typeof MASKS | "blend", summary: string): Filter {
  const blend = mask === "blend" ? BLEND : [{ a: MASKS[mask], share: 1 }];
  const levelsAt = memoised((sigma: number) => levelsFor(blend, sigma));
  return {
    id: `pyramid-${mask}`,
    family: "pyramid",
    summary,
    source: KRAUS,
    takes: ["levels"],
    plan(request) {
      const levels = request.levels ?? levelsAt(request.sigma);
      return planStages(request, pyramidStages(blend, levels, true));
    },
  };
}

/** One filter for each published mask. */
export const pyramids: Filter[] = [
  pyramid("box2", "A pyramid that halves with a 2×2 box: one tap a level, and visibly blocky."),
  pyramid("box4", "A pyramid that halves with a 4×4 box, in two passes of one tap."),
  pyramid("quad", "A pyramid that halves with the quadratic B-spline mask 1-3-3-1, in four taps."),
  pyramid("quasi", "A pyramid that halves with 13-19-19-13, the mask designed not to shimmer."),
  pyramid(
    "blend",
    "Two whole pyramids, ⅝ of box4 and ⅜ of quad: what Kraus's least shimmer belongs to.",
  ),
];
