/**
 * Kraus 2009, equations 7 and 8. His unit of length is the coarsest texel, which only a pyramid has.
 * Ours is σ, so for a texel of P pixels ε is his times √(σ/P), and ε₀ is his times σ/P.
 *
 * @module
 */
import type { Layout } from "./layout.ts";
import type { Responses } from "./responses.ts";
import type { Strip } from "./strip.ts";
import { sweep } from "./sweep.ts";

/** A line that keeps less or more of its light than a flat image does was clipped or rounded. */
const MAX_GAIN_ERROR = 0.05;

export interface ShiftVariance {
  epsilon: number;
  epsilon0: number;
}

/** ε and ε₀ along a strip, or nothing if the filter cannot carry a line one pixel wide. */
export async function shiftVariance(
  strip: Strip,
  layout: Layout,
  gain: number,
): Promise<ShiftVariance | undefined> {
  const { sigma } = strip.rig.subject;
  const float = strip.inFloat();
  // A line as bright as σ comes out near 0.4 at any σ: clear of underflow, and of a clamp at 1.
  const bright = Math.min(sigma, float.rig.plan(float.size).maxValue ?? Infinity);
  for (const level of new Set([2 ** Math.max(0, Math.floor(Math.log2(bright))), 1])) {
    const lines = await sweep(float, layout, { width: 1, level });
    if (lines && Math.abs(lines.gain / gain - 1) <= MAX_GAIN_ERROR) return deviations(lines, sigma);
  }
}

function deviations(lines: Responses, sigma: number): ShiftVariance {
  const { mean, gain, bar: { reach } } = lines;
  const square = (values: number[], at: number): number => ((values[at]! - mean[at]!) / gain) ** 2;
  const whole = lines.average((values) =>
    values.reduce((sum, _, at) => sum + square(values, at), 0)
  );
  const centre = lines.average((values) => square(values, reach));
  return { epsilon: Math.sqrt(sigma * whole), epsilon0: sigma * Math.sqrt(centre) };
}
