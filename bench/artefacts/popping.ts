/**
 * Sweeps σ over an octave, which holds one change of level in any pyramid. The worst step is then
 * halved a few times: a smooth change halves with it, and a jump does not.
 *
 * @module
 */
import { MAX_SIGMA, MIN_SIGMA } from "../../filters/filter.ts";
import { createImage } from "../../image/image.ts";
import { clamp, range } from "../../support/numbers.ts";
import { middleOf } from "../metrics/middle_line.ts";
import { gaussianReference } from "../reference/gaussian.ts";
import type { Layout } from "./probes/layout.ts";
import { barAt, Strip } from "./probes/strip.ts";

/** The first sweep's steps in an octave. */
const STEPS = 8;
/** How often the worst step is halved. It ends as 1/64 of an octave, or 1.1% of σ. */
const HALVINGS = 3;
/** Where the red, green and blue bars lie, in bar widths from the middle: each in another phase. */
const BAR_OFFSETS = [-0.37, 0, 0.29];

/** Three bars at one σ, from the filter and from the reference. */
interface SigmaSample {
  sigma: number;
  output: number[];
  exact: number[];
}

/** The largest change between neighbouring σ, over the reference's. */
export async function popping(
  { prober, thickness }: Strip,
  { bar, side }: Layout,
  { level, gain }: { level: number; gain: number },
): Promise<number> {
  const strip = new Strip(prober.inFloat(), "x", side, thickness);
  const channels = BAR_OFFSETS
    .map((offset) => barAt(Math.round((side - bar) / 2 + offset * bar), bar, level));
  const [red, green, blue] = channels;
  const input = createImage({ width: side, height: 1 }, (x) => [red!(x), green!(x), blue!(x), 1]);

  async function samplesAt(sigmas: number[]): Promise<SigmaSample[]> {
    const outputs = await strip.blurEach(sigmas.map((sigma) => ({ channels, sigma })));
    return sigmas.map((sigma, index) => {
      const exact = gaussianReference(input, { sigma, sigmaY: 0, border: prober.subject.border });
      return {
        sigma,
        output: outputs[index]!.slice(0, 3).flat(),
        exact: range(3).flatMap((channel) => middleOf(exact, "x", channel)),
      };
    });
  }

  const lowest = clamp(prober.subject.sigma / Math.SQRT2, MIN_SIGMA, MAX_SIGMA / 2);
  const octave = range(STEPS + 1).map((index) => lowest * 2 ** (index / STEPS));
  let step = worstStep(await samplesAt(octave));
  for (const _ of range(HALVINGS)) {
    const [middle] = await samplesAt([Math.sqrt(step.from.sigma * step.to.sigma)]);
    step = worstStep([step.from, middle!, step.to]);
  }
  return step.ratio / gain;
}

/** A change of σ, and how far the filter's output moves over how far the reference does. */
interface Step {
  from: SigmaSample;
  to: SigmaSample;
  ratio: number;
}

function worstStep(samples: readonly SigmaSample[]): Step {
  const steps = samples.slice(1).map((to, index): Step => {
    const from = samples[index]!;
    return { from, to, ratio: distance(from.output, to.output) / distance(from.exact, to.exact) };
  });
  return steps.reduce((worst, step) => step.ratio > worst.ratio ? step : worst);
}

/** Absolute differences, since rounding adds nothing to their mean, as it does to that of squares. */
function distance(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, index) => sum + Math.abs(value - b[index]!), 0);
}
