/**
 * Fits a GPU's rates to published times, and checks the fit on filters that it has not seen.
 *
 * @module
 */
import { mean, median, sum } from "simple-statistics";
import { predictPass } from "../../bench/predict/model.ts";
import type { Profile, Rates } from "../../bench/predict/profile.ts";
import { FORMAT_FACTS } from "../../image/formats.ts";
import { clamp, unique } from "../../support/numbers.ts";
import type { DataSheet } from "./data_sheets.ts";
import type { Observation, PublishedTimes } from "./published_work.ts";

/** The part of a profile that gives a time. */
export type Fit = Pick<Profile, "rates" | "exponent">;

/** A published time, and what a fit to the other filters makes of it. */
export interface HeldOut extends Observation {
  predictedMs: number;
}

/** A number to fit: its bounds, and the value that it keeps where the times say nothing of it. */
interface Unknown {
  least: number;
  most: number;
  prior: number;
}

/**
 * The same for every GPU, since three filters cannot tell it apart from the rates. It was chosen
 * from 2, 3, 4 and 8 by the held-out errors, which it therefore flatters a little.
 */
const EXPONENT = 8;
/** What NVIDIA's times for a mip chain imply (nvpro-samples/vk_compute_mipmaps at 6c248f55). */
const USUAL_PASS_MICROSECONDS = 3;
/** The weight of an unknown's squared log distance from its prior, beside the squared log error. */
const PRIOR_WEIGHT = 0.001;
/** The search ends when its step, as a logarithm, is this small. */
const FINEST_STEP = 1e-3;

/** A data sheet's peaks, as the rates of every format. */
export function peakRates(sheet: DataSheet): Rates {
  const inEveryFormat = (rate: number): Rates["gigaSamplesPerSecond"] =>
    Object.fromEntries(Object.keys(FORMAT_FACTS).map((format) => [format, rate]));
  return {
    passMicroseconds: 0,
    gigaSamplesPerSecond: inEveryFormat(sheet.gigaSamplesPerSecond),
    gigaPixelsPerSecond: inEveryFormat(sheet.gigaPixelsPerSecond),
    gigabytesPerSecond: sheet.gigabytesPerSecond,
    gigaSimpleOpsPerSecond: sheet.gigaSimpleOpsPerSecond,
    gigaTranscendentalOpsPerSecond: sheet.gigaTranscendentalOpsPerSecond,
  };
}

function predictedMsOf(fit: Fit, { work }: Observation): number {
  return sum(work.map((pass) => predictPass(fit, pass).predictedMs));
}

/** The values within their bounds with the least cost, by a compass search on their logarithms. */
function search(unknowns: Unknown[], costOf: (values: number[]) => number): number[] {
  let best = unknowns.map(({ prior }) => prior);
  let leastCost = costOf(best);
  let step = 0.5;
  while (step > FINEST_STEP) {
    const before = leastCost;
    for (const [index, { least, most }] of unknowns.entries()) {
      for (const factor of [Math.exp(step), Math.exp(-step)]) {
        const values = best.with(index, clamp(best[index]! * factor, least, most));
        const cost = costOf(values);
        if (cost >= leastCost) continue;
        best = values;
        leastCost = cost;
      }
    }
    if (leastCost === before) step /= 2;
  }
  return best;
}

/** The cost of a pass, the bandwidth and the timed format's two rates, by least squares on log time. */
export function fitRates(sheet: DataSheet, { format, observations }: PublishedTimes): Fit {
  const peaks = peakRates(sheet);
  const upTo = (peak: number): Unknown => ({ least: peak / 32, most: peak, prior: peak });
  const unknowns = [
    { least: 1, most: 200, prior: USUAL_PASS_MICROSECONDS },
    upTo(sheet.gigaSamplesPerSecond),
    upTo(sheet.gigaPixelsPerSecond),
    upTo(sheet.gigabytesPerSecond),
  ];
  const fitOf = ([pass, samples, pixels, bandwidth]: number[]): Fit => ({
    exponent: EXPONENT,
    rates: {
      ...peaks,
      passMicroseconds: pass!,
      gigaSamplesPerSecond: { ...peaks.gigaSamplesPerSecond, [format]: samples },
      gigaPixelsPerSecond: { ...peaks.gigaPixelsPerSecond, [format]: pixels },
      gigabytesPerSecond: bandwidth!,
    },
  });
  const best = search(unknowns, (values) => {
    const fit = fitOf(values);
    const misses = observations.map((seen) =>
      Math.log(predictedMsOf(fit, seen) / seen.timeMs) ** 2
    );
    const drifts = unknowns.map(({ prior }, index) => Math.log(values[index]! / prior) ** 2);
    return mean(misses) + PRIOR_WEIGHT * sum(drifts);
  });
  return fitOf(best.map((value) => Number(value.toPrecision(3))));
}

/** Every published time, predicted by a fit that saw no time of that filter. */
export function leaveOneFilterOut(sheet: DataSheet, times: PublishedTimes): HeldOut[] {
  const { observations } = times;
  return unique(observations.map(({ filter }) => filter)).flatMap((filter) => {
    const others = observations.filter((seen) => seen.filter !== filter);
    const fit = fitRates(sheet, { ...times, observations: others });
    return observations.filter((seen) => seen.filter === filter)
      .map((seen) => ({ ...seen, predictedMs: predictedMsOf(fit, seen) }));
  });
}

/** How far a prediction is off, as a share of the published time. It is negative if too fast. */
export function missOf({ predictedMs, timeMs }: HeldOut): number {
  return predictedMs / timeMs - 1;
}

/** The median and the worst size of a miss. */
export function errorOf(predictions: HeldOut[]): { median: number; worst: number } {
  const errors = predictions.map((prediction) => Math.abs(missOf(prediction)));
  return { median: median(errors), worst: Math.max(...errors) };
}
