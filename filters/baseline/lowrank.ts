import { sum } from "simple-statistics";
import type { Plan } from "../../gpu/plan.ts";
import { floatFormat } from "../../image/formats.ts";
import { range } from "../../support/numbers.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { planStages } from "../taps/chain.ts";
import { gaussianWeights, pairedTaps } from "../taps/patterns.ts";
import type { Stage } from "../taps/stage.ts";
import { type SeparableTerm, separableTerms } from "./separable_terms.ts";

/** The last pass samples a texture for each term, and WebGPU promises no more than these. */
const MAX_RANK = 16;

/** Three separable terms. */
export const lowRank: Filter = ofRank("lowrank", 3);

/** `lowrank-1` to `lowrank-16`. */
export const lowRanks: Filter[] = range(MAX_RANK).map((n) => ofRank(`lowrank-${n + 1}`, n + 1));

function ofRank(id: string, rank: number): Filter {
  return {
    id,
    family: "baseline",
    summary: `Any shape as a sum of separable terms, from its SVD cut at rank ${rank}.`,
    source: "McGraw 2015, Fast bokeh effects using low-rank linear filters",
    takes: ["shape", "sigmaY"],
    plan: (request) => planTerms(request, termsOf(request, rank)),
  };
}

function termsOf({ shape, sigma, sigmaY = sigma }: BlurRequest, rank: number): SeparableTerm[] {
  if (shape) return separableTerms(shape.kernel(sigma), rank);
  // A Gaussian is its own SVD, of one term.
  return [{ across: gaussianWeights(sigma), down: gaussianWeights(sigmaY) }];
}

function planTerms(request: BlurRequest, terms: SeparableTerm[]): Plan {
  const brightness = sum(terms.map(({ across, down }) => sum(across) * sum(down)));
  // Every term after the first has negative weights, whose results rgba8unorm would clamp.
  const format = floatFormat(request.format);
  // A kernel says where light goes and a tap where it comes from, so the weights are reversed.
  const taps = (weights: number[], scale: number, axis: "x" | "y") =>
    pairedTaps(weights.map((weight) => weight * scale).reverse(), axis);
  const passes = terms.map(({ across, down }, index) => {
    // With this gain taken out, no intermediate is brighter than the input, so none overflows.
    const gain = sum(across.map(Math.abs)) * (sum(across) < 0 ? -1 : 1);
    const rows: Stage = {
      label: `term ${index + 1} across`,
      format,
      taps: taps(across, 1 / gain, "x").map((tap) => ({ ...tap, from: "input" })),
    };
    const columnTaps = taps(down, gain / brightness, "y").map((tap) => ({ ...tap, from: rows }));
    return { rows, columnTaps };
  });
  return planStages(request, [
    ...passes.map(({ rows }) => rows),
    { label: "sum down", taps: passes.flatMap(({ columnTaps }) => columnTaps) },
  ]);
}
