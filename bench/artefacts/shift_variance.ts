/**
 * Kraus 2009, equations 7 and 8. His unit of length is the coarsest texel, which only a pyramid has.
 * Ours is σ, so for a texel of P pixels ε is his times √(σ/P), and ε₀ is his times σ/P.
 *
 * @module
 */
import type { Layout } from "./probes/layout.ts";
import type { Responses } from "./probes/responses.ts";
import type { Strip } from "./probes/strip.ts";
import { type Sweep, sweep } from "./probes/sweep.ts";

/** A line that keeps less or more of its light than a flat image does was clipped or rounded. */
const MAX_GAIN_ERROR = 0.05;
/** A sum of squares does not feel the loss of a faint tail. */
const MAX_STRAY = 0.01;

/** ε and ε₀ along one axis. */
export interface ShiftVariance {
  epsilon: number;
  epsilon0: number;
}

/** ε and ε₀ on the worse of two strips, or nothing if the filter cannot carry a thin line. */
export async function shiftVariance(
  strips: readonly [Strip, Strip],
  layout: Layout,
  gain: number,
): Promise<ShiftVariance | undefined> {
  const x = strips[0].inFloat();
  const y = strips[1].inFloat();
  const { sigma } = x.prober.subject;
  const isWhole = (swept?: Sweep): swept is Sweep =>
    swept !== undefined && Math.abs(swept.responses.gain / gain - 1) <= MAX_GAIN_ERROR;
  // A line as bright as σ comes out near 0.4 at any σ: clear of underflow, and of a clamp at 1.
  const bright = Math.min(sigma, x.prober.plan(x.size).maxValue ?? Infinity);
  for (const level of new Set([2 ** Math.max(0, Math.floor(Math.log2(bright))), 1])) {
    const line = { width: 1, level, maxStray: MAX_STRAY };
    const across = await sweep(x, layout, line);
    if (!isWhole(across)) continue;
    const down = await sweep(y, layout, { ...line, twin: across });
    if (!isWhole(down)) continue;
    const a = deviations(across.responses, sigma);
    const b = deviations(down.responses, sigma);
    return { epsilon: Math.max(a.epsilon, b.epsilon), epsilon0: Math.max(a.epsilon0, b.epsilon0) };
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
