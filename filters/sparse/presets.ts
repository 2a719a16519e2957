/**
 * The fitted sparse filters. Each is a list of tap filter files by σ, made by `tools/fit_presets.ts`.
 *
 * @module
 */
import { clamp } from "../../support/numbers.ts";
import type { Filter } from "../filter.ts";
import { SCHUSTER } from "../sources.ts";
import { type FullSizePass, stagesOf } from "../taps/full_size.ts";
import { planStages } from "../taps/chain.ts";
import threeByFour from "./presets/3x4.json" with { type: "json" };
import fourByFour from "./presets/4x4.json" with { type: "json" };
import fiveByFive from "./presets/5x5.json" with { type: "json" };
import sevenBySeven from "./presets/7x7.json" with { type: "json" };
import disc from "./presets/disc.json" with { type: "json" };
import hexagon from "./presets/hexagon.json" with { type: "json" };

/** The passes that were fitted for one σ. */
interface Fit {
  shape?: string;
  sigma: number;
  passes: FullSizePass[];
}

/**
 * The passes for any σ. Neighbouring fits hold the same taps, moved a little, so between two each
 * tap is interpolated, and an animated σ does not pop. Past the last fit, its offsets are stretched.
 */
function passesAt(fits: readonly Fit[], sigma: number): FullSizePass[] {
  const step = clamp(fits.findLastIndex((fit) => fit.sigma <= sigma), 0, fits.length - 2);
  const low = fits[step]!;
  const high = fits[step + 1]!;
  const share = clamp((sigma - low.sigma) / (high.sigma - low.sigma), 0, 1);
  const stretch = sigma / clamp(sigma, low.sigma, high.sigma);
  const mix = (from: number, to: number): number => (1 - share) * from + share * to;
  return low.passes.map(({ taps }, pass) => ({
    taps: taps.map(([dx, dy, weight], index) => {
      const [highDx, highDy, highWeight] = high.passes[pass]!.taps[index]!;
      return [stretch * mix(dx, highDx), stretch * mix(dy, highDy), mix(weight, highWeight)];
    }),
  }));
}

/** A fit trades a few hundredths of a pixel of shift for a little less error. This takes it out. */
function centred(passes: FullSizePass[]): FullSizePass[] {
  let shiftX = 0;
  let shiftY = 0;
  for (const [dx, dy, weight] of passes.flatMap(({ taps }) => taps)) {
    shiftX += dx * weight;
    shiftY += dy * weight;
  }
  return passes.with(-1, {
    taps: passes.at(-1)!.taps.map(([dx, dy, weight]) => [dx - shiftX, dy - shiftY, weight]),
  });
}

function preset(name: string, stored: unknown): Filter {
  const fits = stored as Fit[];
  const { passes, shape } = fits[0]!;
  const target = shape ?? "Gaussian";
  const taps = passes.reduce((sum, pass) => sum + pass.taps.length, 0);
  return {
    id: `sparse-${name}`,
    family: "sparse",
    summary: `${taps} taps in ${passes.length} full-size passes, fitted to a ${target}.`,
    source: SCHUSTER,
    shape,
    plan: (request) => planStages(request, stagesOf(centred(passesAt(fits, request.sigma)))),
  };
}

/** The fitted filters, each over its range of σ. */
export const sparsePresets: Filter[] = [
  preset("3x4", threeByFour),
  preset("4x4", fourByFour),
  preset("5x5", fiveByFive),
  preset("7x7", sevenBySeven),
  preset("disc", disc),
  preset("hexagon", hexagon),
];
