import { INPUT, OUTPUT } from "../../gpu/plan.ts";
import { isPeriodic } from "../borders.ts";
import type { Filter } from "../filter.ts";
import code from "./recursive.wgsl" with { type: "text" };
import { storedFormat, sweepPass } from "./sweep.ts";

/** Deriche's fit: the Gaussian at n σ is the sum of (cosine·cos ωn + sine·sin ωn)·exp(−λn). */
const TERMS = [
  { cosine: 1.6797292, sine: 3.7348298, lambda: 1.7831907, omega: 0.6318113 },
  { cosine: -0.6802784, sine: -0.25983, lambda: 1.7228298, omega: 1.9969277 },
];
/** How far outside a mirrored or repeated image a recursion starts, in σ. */
const LEAD_SIGMAS = 4;

/** A term's complex pole for σ, as float32 holds it. */
function poleOf({ lambda, omega }: typeof TERMS[number], sigma: number): { x: number; y: number } {
  if (sigma === 0) return { x: 0, y: 0 };
  const decay = Math.exp(-lambda / sigma);
  return {
    x: Math.fround(decay * Math.cos(omega / sigma)),
    y: Math.fround(decay * Math.sin(omega / sigma)),
  };
}

/** The poles and weights for σ, with a gain of exactly 1 for the poles as float32 holds them. */
function coefficientsOf(sigma: number): Record<string, number> {
  const terms = TERMS.map((term) => ({ ...term, ...poleOf(term, sigma) }));
  let gain = 0;
  for (const { cosine, sine, x, y } of terms) {
    const oneWay = (cosine * (1 - x) + sine * y) / ((1 - x) ** 2 + y ** 2);
    // Both ways count the middle pixel, whose weight is `cosine`.
    gain = gain + 2 * oneWay - cosine;
  }
  const coefficients: Record<string, number> = {};
  for (const [index, { cosine, sine, x, y }] of terms.entries()) {
    coefficients[`poleX${index}`] = x;
    coefficients[`poleY${index}`] = y;
    coefficients[`cosine${index}`] = cosine / gain;
    coefficients[`sine${index}`] = sine / gain;
  }
  return coefficients;
}

/** Deriche's recursive Gaussian, of order 4. */
export const recursive: Filter = {
  id: "recursive",
  family: "baseline",
  summary: "Deriche's recursive Gaussian: forward and backward along each row, then each column.",
  source: "Deriche 1993, INRIA report 1893",
  takes: ["sigmaY"],
  plan(request) {
    const { width, height, format, sigma, sigmaY = sigma, border = "mirror" } = request;
    const axes = [
      { sigma, length: width, source: INPUT, target: "rows" },
      { sigma: sigmaY, length: height, source: "rows", target: OUTPUT },
    ];
    const passes = axes.flatMap(({ sigma, length, source, target }, axis) => {
      const lead = isPeriodic(border) ? Math.ceil(LEAD_SIGMAS * sigma) : 0;
      const sweep = {
        code,
        axis,
        source,
        i32: { lead },
        f32: coefficientsOf(sigma),
        writes: length,
      };
      const forward = sweepPass(request, {
        ...sweep,
        label: "forward",
        target: "forward",
        constants: { BACKWARD: false },
        bindings: { forward: { texture: source } },
        reads: lead + length,
      });
      const backward = sweepPass(request, {
        ...sweep,
        label: "backward",
        target,
        constants: { BACKWARD: true },
        bindings: { forward: { texture: "forward" } },
        reads: lead + 2 * length,
      });
      return [forward, backward];
    });
    const texture = { width, height, format: storedFormat(request) };
    return { width, height, format, textures: { forward: texture, rows: texture }, passes };
  },
};
