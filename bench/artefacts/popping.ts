/**
 * Sweeps σ over an octave, which holds one change of level in any pyramid. The worst step is then
 * halved a few times: a smooth change halves with it, and a jump does not.
 *
 * @module
 */
import { MAX_SIGMA, MIN_SIGMA } from "../../filters/filter.ts";
import { createImage } from "../../image/image.ts";
import { clamp, range } from "../../support/numbers.ts";
import { gaussianReference } from "../reference/gaussian.ts";
import type { Layout } from "./probes/layout.ts";
import { barAt, middleOf, Strip } from "./probes/strip.ts";

const STEPS = 8;
/** The last step is 1/64 of an octave, or 1.1% of σ. */
const HALVINGS = 3;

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
  const channels = [-0.37, 0, 0.29]
    .map((place) => barAt(Math.round((side - bar) / 2 + place * bar), bar, level));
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
  let step = worstStep(await samplesAt(range(STEPS + 1).map((n) => lowest * 2 ** (n / STEPS))));
  for (const _ of range(HALVINGS)) {
    const [middle] = await samplesAt([Math.sqrt(step.from.sigma * step.to.sigma)]);
    step = worstStep([step.from, middle!, step.to]);
  }
  return step.ratio / gain;
}

function worstStep(
  samples: readonly SigmaSample[],
): { from: SigmaSample; to: SigmaSample; ratio: number } {
  return samples.slice(1).map((to, index) => {
    const from = samples[index]!;
    return { from, to, ratio: distance(from.output, to.output) / distance(from.exact, to.exact) };
  }).reduce((worst, step) => step.ratio > worst.ratio ? step : worst);
}

/** Absolute differences, since rounding adds nothing to their mean, as it does to that of squares. */
function distance(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, at) => sum + Math.abs(value - b[at]!), 0);
}
