import { INPUT, OUTPUT } from "../../gpu/plan.ts";
import type { Filter } from "../filter.ts";
import code from "./recursive.wgsl" with { type: "text" };
import { storedFormat, sweepPass } from "./sweep.ts";

/** Deriche's fit: the Gaussian at n σ is the sum of (cosine·cos ωn + sine·sin ωn)·exp(−λn). */
const TERMS = [
  { cosine: 1.6797292, sine: 3.7348298, lambda: 1.7831907, omega: 0.6318113 },
  { cosine: -0.6802784, sine: -0.25983, lambda: 1.7228298, omega: 1.9969277 },
];
/** How far outside a mirrored or repeated image a recursion starts, in σ. */
const LEAD = 4;

/** The poles and weights for σ, with a gain of exactly 1 for the poles as float32 holds them. */
function coefficientsOf(sigma: number): Record<string, number> {
  const poles = TERMS.map(({ lambda, omega }) =>
    [Math.cos, Math.sin].map((wave) =>
      sigma && Math.fround(Math.exp(-lambda / sigma) * wave(omega / sigma))
    ) as [number, number]
  );
  const gain = poles.reduce((sum, [x, y], n) => {
    const { cosine, sine } = TERMS[n]!;
    return sum + 2 * (cosine * (1 - x) + sine * y) / ((1 - x) ** 2 + y ** 2) - cosine;
  }, 0);
  return Object.fromEntries(TERMS.flatMap(({ cosine, sine }, n) => [
    [`poleX${n}`, poles[n]![0]],
    [`poleY${n}`, poles[n]![1]],
    [`cosine${n}`, cosine / gain],
    [`sine${n}`, sine / gain],
  ]));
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
    const passes = [sigma, sigmaY].flatMap((own, axis) => {
      const [length, source] = axis === 0 ? [width, INPUT] : [height, "rows"];
      const lead = border === "mirror" || border === "repeat" ? Math.ceil(LEAD * own) : 0;
      return [false, true].map((backward) =>
        sweepPass(request, {
          ...{ label: backward ? "backward" : "forward", code, axis, source },
          target: backward ? ["rows", OUTPUT][axis]! : "forward",
          ...{ i32: { lead }, f32: coefficientsOf(own), constants: { BACKWARD: backward } },
          bindings: { forward: { texture: backward ? "forward" : source } },
          ...{ reads: lead + length * (backward ? 2 : 1), writes: length },
        })
      );
    });
    const texture = { width, height, format: storedFormat(request) };
    return { width, height, format, textures: { forward: texture, rows: texture }, passes };
  },
};
