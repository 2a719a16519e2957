/**
 * Shrinks in one pass, blurs with a kernel that is fitted to the whole chain, and enlarges.
 * `tools/search_cascade.ts` finds the chain for each range of σ.
 *
 * @module
 */
import { ifTruncated } from "../../gpu/self_rounding.ts";
import { floatFormat } from "../../image/formats.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { planStages } from "../taps/chain.ts";
import type { Stage } from "../taps/stage.ts";
import { type AxisChain, type Chain, chainStages } from "./chain.ts";
import chains from "./chains.json" with { type: "json" };
import { fitWeights } from "./solve.ts";

/** The id of a cascade. */
export type Preset = keyof typeof chains;

/** A preset's chains in order, each with the σ from which the next takes over. */
export function chainsOf(preset: Preset): readonly (Chain & { below: number })[] {
  return chains[preset];
}

/** The chain of an axis that is not blurred. */
const SHARP: AxisChain = {
  shrink: [],
  kernel: { factor: 1, length: 1, isSeparable: false },
  enlarge: [],
  weights: [1],
};

/** A preset's chain and fitted kernel for one axis. */
export function axisChain(preset: Preset, sigma: number): AxisChain {
  if (sigma === 0) return SHARP;
  const chain = chainsOf(preset).find(({ below }) => sigma < below) ?? chainsOf(preset).at(-1)!;
  return { ...chain, weights: fitWeights(chain, sigma) };
}

/**
 * The stages with their formats, and rounding their own output. Levels are never 8-bit, so that
 * such rounding does not add up over the passes.
 */
function withOwnRounding({ format, intermediate }: BlurRequest, stages: Stage[]): Stage[] {
  const levelFormat = intermediate ?? floatFormat(format);
  return stages.map((stage, index) => {
    const stored = index === stages.length - 1 ? format : levelFormat;
    return { ...stage, format: stored, roundsTo: ifTruncated(stored) };
  });
}

function cascade(id: Preset, summary: string): Filter {
  return {
    id,
    family: "cascade",
    summary:
      `${summary} It rounds its own output, so a GPU that truncates float16 costs it nothing.`,
    source: "blurbench's own",
    takes: ["sigmaY"],
    plan(request) {
      const { sigma, sigmaY } = request;
      const down = sigmaY === undefined ? undefined : axisChain(id, sigmaY);
      const stages = chainStages(axisChain(id, sigma), down);
      return planStages(request, withOwnRounding(request, stages));
    },
  };
}

/** The presets, from the fastest. */
export const cascades: Filter[] = [
  cascade("cascade-fast", "A cascade with the fewest and cheapest passes."),
  cascade(
    "cascade",
    "Shrinks, blurs with a short kernel fitted to undo the resampling, and enlarges.",
  ),
  cascade("cascade-fine", "A cascade with finer levels, for HDR or float32 output."),
];
