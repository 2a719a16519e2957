/**
 * Shrinks with cheap taps, blurs with a short kernel that is fitted to the whole chain, and
 * enlarges in steps. `tools/search_cascade.ts` finds the chain for each range of σ.
 *
 * @module
 */
import { floatFormat, type Format, FORMAT_FACTS } from "../../image/formats.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { planStages } from "../taps/chain.ts";
import type { Stage } from "../taps/stage.ts";
import { type AxisChain, type Chain, chainStages, coarsest, wayDown, wayUp } from "./chain.ts";
import chains from "./chains.json" with { type: "json" };
import { errorTerms, fitKernel, gainsOf, targetOf } from "./solve.ts";

/** The id of a cascade. */
export type Preset = keyof typeof chains;

/** A preset's chains in order, each with the σ from which the next takes over. */
export function chainsOf(preset: Preset): readonly (Chain & { below: number })[] {
  return chains[preset];
}

/** A preset's chain and fitted kernel for one axis. */
export function axisChain(preset: Preset, sigma: number): AxisChain {
  if (sigma === 0) return { shrink: [], enlarge: [], weights: [1] };
  const chain = chainsOf(preset).find(({ below }) => sigma < below) ?? chainsOf(preset).at(-1)!;
  const down = wayDown(chain.shrink);
  const up = wayUp(chain.enlarge);
  const terms = errorTerms(gainsOf(down), gainsOf(up), targetOf(sigma, coarsest(down)));
  return { ...chain, weights: fitKernel(terms, chain.radius) };
}

/**
 * Shrunken levels are small enough to hold more precision than the output, so that rounding does
 * not add up over the passes. A fitted kernel may overshoot, so none of them is 8-bit.
 */
function withPreciseLevels({ format, capabilities }: BlurRequest, stages: Stage[]): Stage[] {
  const formatAt = (scale = 1): Format => {
    if (!FORMAT_FACTS[format].isFloat) return floatFormat(format);
    return scale > 1 && capabilities.float32Filterable ? "rgba32float" : format;
  };
  return stages.map((stage) => ({
    ...stage,
    format: formatAt(Math.min(stage.scale ?? 1, stage.scaleY ?? 1)),
  }));
}

function cascade(id: Preset, summary: string): Filter {
  return {
    id,
    family: "cascade",
    summary,
    source: "blurbench's own",
    takes: ["sigmaY"],
    plan(request) {
      const { sigma, sigmaY } = request;
      const down = sigmaY === undefined ? undefined : axisChain(id, sigmaY);
      const stages = chainStages(axisChain(id, sigma), down);
      return planStages(request, withPreciseLevels(request, stages));
    },
  };
}

/** The presets, from the fastest. */
export const cascades: Filter[] = [
  cascade("cascade-fast", "A cascade with the cheapest steps: close to the cost of a copy."),
  cascade(
    "cascade",
    "Shrinks, blurs with a short kernel fitted to undo the resampling, and enlarges in steps.",
  ),
  cascade("cascade-fine", "A cascade with smoother steps, for HDR or float32 output."),
];
