/**
 * How the published tables compare filters: with one format between passes for all, under both
 * roundings, on the worst photograph.
 *
 * @module
 */
import type { BenchContext } from "../../bench/context.ts";
import { difference, interiorPsnr } from "../../bench/metrics/psnr.ts";
import { BUILT_IN_PROFILES } from "../../bench/predict/built_in.ts";
import { predictFrame } from "../../bench/predict/model.ts";
import { passWorkAt } from "../../bench/predict/pass_work.ts";
import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { blurOn, planCase } from "../../bench/run/blur.ts";
import { CATALOGUE, findFilter } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { PRODUCTION } from "../../filters/production/model.ts";
import { PHOTOGRAPHS } from "../../fixtures/photographs.ts";
import type { Plan } from "../../gpu/plan.ts";
import { imageSource } from "../../host/images/sources.ts";
import type { Border } from "../../image/border.ts";
import { asUploaded } from "../../image/formats.ts";
import type { Size } from "../../image/image.ts";
import { type Rounding, ROUNDINGS } from "../../image/rounding.ts";
import { memoised } from "../../support/memoise.ts";

/** The format of the input, the output and every texture between them. */
export const FORMAT = "rgba16float";
/** How long to go on sampling a time whose interval is still wide. */
export const PATIENCE_MS = 1000;
/** The one built-in profile that was fitted to times in `FORMAT`. On the others they are lower bounds. */
export const FITTED_PROFILE = "gtx-1080";
/** The models of production blurs. */
export const MODELS: Filter[] = CATALOGUE.filter(({ family }) => family === PRODUCTION);

/** A filter, and the border that it runs with and is scored against. */
export interface Entrant {
  id: string;
  border: Border;
}

/** By rounding: the lowest PSNR of the photographs, over the whole frame and away from its edges. */
export type Scores = Record<Rounding, { psnr: number; interiorPsnr: number }>;

/** The plan that is timed. */
export function planFor(
  { gpu }: BenchContext,
  { id, border }: Entrant,
  sigma: number,
  size: Size,
): Plan {
  return planCase(gpu, findFilter(id), {
    ...size,
    sigma,
    border,
    format: FORMAT,
    intermediate: FORMAT,
  });
}

/** An entrant's passes, and its predicted milliseconds on each built-in profile, by name. */
export async function predictionOf(
  context: BenchContext,
  entrant: Entrant,
  sigma: number,
  size: Size,
): Promise<{ passes: number; ms: Record<string, number> }> {
  const work = (await passWorkAt(context, (at) => planFor(context, entrant, sigma, at), size))!;
  const times = BUILT_IN_PROFILES.map((profile) => [
    profile.name,
    predictFrame(profile, work).predictedMs!,
  ]);
  return { passes: work.length, ms: Object.fromEntries(times) };
}

/** The PSNR of the exact result once it is stored in the format, on the worst photograph. */
export async function ceilingDb(sigma: number, size: Size): Promise<number> {
  let worst = Infinity;
  for (const name of PHOTOGRAPHS) {
    const exact = gaussianReference(asUploaded(await imageSource(name).load(size), FORMAT), sigma);
    worst = Math.min(worst, difference(asUploaded(exact, FORMAT), exact).psnr);
  }
  return worst;
}

/** Each entrant's scores at one σ. Where the frame has no interior, that figure is NaN. */
export async function scoresOf(
  { gpu }: BenchContext,
  entrants: readonly Entrant[],
  sigma: number,
  size: Size,
): Promise<Scores[]> {
  const scores = entrants.map((): Scores => ({
    nearest: { psnr: Infinity, interiorPsnr: Infinity },
    truncate: { psnr: Infinity, interiorPsnr: Infinity },
  }));
  for (const name of PHOTOGRAPHS) {
    const image = asUploaded(await imageSource(name).load(size), FORMAT);
    const exactWith = memoised((border: Border) => gaussianReference(image, { sigma, border }));
    for (const [index, { id, border }] of entrants.entries()) {
      for (const rounding of ROUNDINGS) {
        const settings = { sigma, border, rounding, format: FORMAT, intermediate: FORMAT } as const;
        const output = await blurOn(gpu, findFilter(id), { image }, settings);
        const exact = exactWith(border);
        const worst = scores[index]![rounding];
        worst.psnr = Math.min(worst.psnr, difference(output, exact).psnr);
        worst.interiorPsnr = Math.min(
          worst.interiorPsnr,
          interiorPsnr(output, exact, { sigma }) ?? NaN,
        );
      }
    }
  }
  return scores;
}
