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
/** The share of a line's light that may lie out of reach. A sum of squares does not feel it. */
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
  const keepsItsLight = (swept?: Sweep): swept is Sweep =>
    swept !== undefined && Math.abs(swept.responses.gain / gain - 1) <= MAX_GAIN_ERROR;
  // A line as bright as σ comes out near 0.4 at any σ: clear of underflow, and of a clamp at 1.
  const bright = Math.min(sigma, x.prober.plan(x.size).maxValue ?? Infinity);
  const brightLevel = 2 ** Math.max(0, Math.floor(Math.log2(bright)));
  // A filter that clamps its input loses a bright line's light, and is tried again at 1.
  for (const level of new Set([brightLevel, 1])) {
    const line = { width: 1, level, maxStray: MAX_STRAY };
    const across = await sweep(x, layout, line);
    if (!keepsItsLight(across)) continue;
    const down = await sweep(y, layout, { ...line, earlier: across });
    if (!keepsItsLight(down)) continue;
    const inX = deviations(across.responses, sigma);
    const inY = deviations(down.responses, sigma);
    return {
      epsilon: Math.max(inX.epsilon, inY.epsilon),
      epsilon0: Math.max(inX.epsilon0, inY.epsilon0),
    };
  }
}

/** How far a line's responses are from their mean: all along it for ε, and at its centre for ε₀. */
function deviations(lines: Responses, sigma: number): ShiftVariance {
  const { mean, gain, bar: { reach } } = lines;
  const squaredError = (values: number[], x: number): number =>
    ((values[x]! - mean[x]!) / gain) ** 2;
  const whole = lines.average((values) =>
    values.reduce((sum, _, x) => sum + squaredError(values, x), 0)
  );
  const centre = lines.average((values) => squaredError(values, reach));
  return { epsilon: Math.sqrt(sigma * whole), epsilon0: sigma * Math.sqrt(centre) };
}
