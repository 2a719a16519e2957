/**
 * Pyramid spreading (Kosloff 2010, §6.5). Each pixel is written, as a subpixel Gaussian, to the two
 * levels whose blur is nearest its own, and the pyramid is then collapsed from the top.
 *
 * @module
 */
import type { Plan } from "../../gpu/plan.ts";
import { range } from "../../support/numbers.ts";
import { FOLDED_BORDERS, withMargin } from "../borders.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { KOSLOFF } from "../sources.ts";
import { type Emitters, emittersOf } from "./emitters.ts";
import { type Band, type Layer, Layers } from "./layers.ts";

/**
 * The blur of a level. Writing to it, and each enlargement after, is a Gaussian of σ 1 in the texels
 * written: what fills the paper's 7×7 window. Level −1 is the sharp pixel.
 */
function levelSigma(level: number): number {
  return level < -1 ? -1 : Math.sqrt(Math.max(0, 4 ** (level + 1) - 1) / 3);
}

/** The pixels that are written to a level. */
export function bandOf(level: number): Band {
  return { low: levelSigma(level - 1), middle: levelSigma(level), high: levelSigma(level + 1) };
}

/** The lowest level that is blurred as much as σ. */
export function topLevel(sigma: number): number {
  let level = 0;
  while (levelSigma(level) < sigma) level++;
  return level;
}

/** Spreads each emitter as a mix of two Gaussians an octave apart. */
export function spreadByPyramid(request: BlurRequest, emitters: Emitters): Plan {
  const layers = new Layers(request, emitters);
  const isUsed = (level: number): boolean => bandOf(level).high > emitters.minSigma;
  let collapsed: Layer | undefined;
  for (const level of range(topLevel(emitters.maxSigma) + 1).reverse()) {
    const size = layers.sizeAt(2 ** level);
    const sigma = 2 ** level;
    if (collapsed) collapsed = layers.blur(collapsed, size, sigma);
    if (isUsed(level)) collapsed = layers.blur(bandOf(level), size, sigma, { add: collapsed });
  }
  return layers.finish(collapsed!, isUsed(-1) ? bandOf(-1) : undefined);
}

/** Spreading on the two nearest levels of a pyramid. */
export const spreadPyramid: Filter = {
  id: "spread-pyramid",
  family: "spreading",
  summary:
    "Spreading's result on two levels of a pyramid, which each level gathers; then collapses it.",
  source: `${KOSLOFF}, §6.5`,
  takes: ["blurMap"],
  borders: FOLDED_BORDERS,
  plan: withMargin((request) => spreadByPyramid(request, emittersOf(request))),
};
