import { INPUT, OUTPUT, type Pass, type TextureSpec } from "../../gpu/plan.ts";
import { sizeName } from "../../image/image.ts";
import { memoised } from "../../support/memoise.ts";
import { range } from "../../support/numbers.ts";
import { isPeriodic } from "../borders.ts";
import type { Filter } from "../filter.ts";
import { matchSigma } from "../taps/match.ts";
import { separable } from "../taps/patterns.ts";
import code from "./box.wgsl" with { type: "text" };
import { storedFormat, sweepPass } from "./sweep.ts";

const BOXES = 3;

/** The box of a variance: its whole radius, and the weight of the next pixel. */
function boxOf(variance: number): { radius: number; end: number } {
  const radius = Math.floor((Math.sqrt(12 * variance + 1) - 1) / 2);
  const lacking = (2 * radius + 1) * (variance - radius * (radius + 1) / 3);
  return { radius, end: lacking / (2 * ((radius + 1) ** 2 - variance)) };
}

/** From this σ up, the pixel grid has no bearing on the best width. */
const WIDE_SIGMA = 16;

/** The standard deviation that best stands for σ, over σ. With no tails, that is a little under 1. */
const stretchAt = memoised((sigma: number): number => {
  if (sigma === 0) return 1;
  return matchSigma(sigma, [0.9, 1.1], (stretch) => {
    const { radius, end } = boxOf((stretch * sigma) ** 2 / BOXES);
    const width = 2 * radius + 1;
    const row = [end, ...range(width).map(() => 1), end].map((weight) =>
      weight / (width + 2 * end)
    );
    return range(BOXES).flatMap(() => separable(row, row));
  });
});

/** Three boxes each way, as in SVG's `feGaussianBlur` and most blurs on a CPU. */
export const box3: Filter = {
  id: "box3",
  family: "baseline",
  summary: "Three boxes across and three down, each a running sum with fractional ends.",
  takes: ["sigmaY"],
  plan(request) {
    const { width, height, format, sigma, sigmaY = sigma, border = "mirror" } = request;
    const textures: Record<string, TextureSpec> = {};
    let source = INPUT;
    let sourceStart = 0;
    const passes: Pass[] = [];
    for (const [axis, axisSigma] of [sigma, sigmaY].entries()) {
      const { radius, end } = boxOf(
        (stretchAt(Math.min(axisSigma, WIDE_SIGMA)) * axisSigma) ** 2 / BOXES,
      );
      for (const box of range(BOXES)) {
        // A border that is not periodic needs what lies outside: as far as light has gone, and can come back.
        const margin = isPeriodic(border) ? 0 : Math.min(box + 1, BOXES - 1 - box) * (radius + 1);
        const size = axis === 0
          ? { width: width + 2 * margin, height }
          : { width, height: height + 2 * margin };
        const length = axis === 0 ? size.width : size.height;
        const isLast = axis === 1 && box === BOXES - 1;
        const target = isLast ? OUTPUT : `${sizeName(size)} ${passes.length % 2}`;
        if (!isLast) textures[target] = { ...size, format: storedFormat(request) };
        passes.push(sweepPass(request, {
          label: `box ${box + 1}`,
          code,
          axis,
          source,
          sourceStart,
          target,
          i32: { radius, margin },
          f32: { end },
          reads: 2 * (length + radius + 1),
          writes: length,
        }));
        source = target;
        sourceStart = margin;
      }
    }
    return { width, height, format, textures, passes };
  },
};
