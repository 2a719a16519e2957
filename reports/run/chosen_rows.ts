/**
 * The rows that a choice selects. The answer, the charts and the table all judge them by one rule.
 *
 * @module
 */
import type { Profile } from "../../bench/predict/profile.ts";
import { alignRuns, type Entry } from "../../bench/results/align.ts";
import {
  predictedSizes,
  predictingProfiles,
  type ShownResults,
  withPredictedTimes,
} from "../../bench/results/predicted.ts";
import type { Results } from "../../bench/results/results.ts";
import { imageNames } from "../../bench/results/summary.ts";
import { agree, type Choice, hasChosenSettings } from "./choice.ts";

/** A run as a choice shows it. */
export interface ChosenRun {
  /** The cases with the chosen image and settings, and with measured or predicted times. */
  results: ShownResults;
  /** As `1920x1080`. Predictions have sizes of their own, so it may not be the menu's. */
  size?: string;
  /** The rivals at each σ, the smallest first, of every family. */
  groups: Entry[][];
}

/** The profile that the Time menu names, unless it says "Measured". */
export function chosenProfile(results: Results, { time }: Choice): Profile | undefined {
  return results.profiles?.find(({ name }) => name === time);
}

/**
 * The profiles whose answers show: the chosen one, or else the first beside a software adapter's
 * times, which predict no GPU. A page with no script has made no choice, and shows them all.
 */
export function shownProfiles(results: Results, choice: Choice): Profile[] {
  const profiles = predictingProfiles(results);
  if (Object.keys(choice).length === 0) return profiles;
  if (choice.time !== undefined) return profiles.filter(({ name }) => name === choice.time);
  return results.environment.software ? profiles.slice(0, 1) : [];
}

/** The run at a choice, with a profile's predictions if one is given, and else its measured times. */
export function chosenRun(run: Results, choice: Choice, profile?: Profile): ChosenRun {
  const timed: ShownResults = profile ? withPredictedTimes(run, profile) : run;
  const results = {
    ...timed,
    quality: timed.quality.filter((entry) =>
      hasChosenSettings(entry, choice) && agree({ image: entry.image }, choice)
    ),
    timing: timed.timing.filter((entry) => hasChosenSettings(entry, choice)),
  };
  const sizes = profile && predictedSizes(run, profile);
  const size = sizes && choice.size && !sizes.includes(choice.size) ? sizes[0] : choice.size;
  const groups = alignRuns([{ name: "", results }])
    .filter((rivals) => agree({ size: rivals.size }, { size }))
    .map(({ columns }) => [...columns[0]!.values()].map((row) => pooledBy(row, choice)));
  return { results, size, groups };
}

/** Those of some rows that are in the chosen family. */
export function inChosenFamily<Row extends { family: string }>(
  rows: readonly Row[],
  choice: Choice,
): Row[] {
  return rows.filter(({ family }) => agree({ family }, choice));
}

/** Which image's PSNR counts, to follow "PSNR is". */
export function psnrRule(results: Results, { image, pooling }: Choice): string {
  const images = imageNames(results);
  if (image !== undefined || images.length === 1) return `for ${image ?? images[0]}`;
  if (pooling === "mean") return `the mean of ${images.length} images`;
  return `that of the worst of ${images.length} images`;
}

/** A row whose mean and worst PSNRs both hold the chosen one, so that all who read it agree. */
function pooledBy(row: Entry, { pooling }: Choice): Entry {
  const isMean = pooling === "mean";
  const psnr = isMean ? row.psnr : row.worstPsnr;
  const interiorPsnr = isMean ? row.interiorPsnr : row.worstInteriorPsnr;
  const ceilingPsnr = isMean ? row.ceilingPsnr : row.worstCeilingPsnr;
  return {
    ...row,
    psnr,
    worstPsnr: psnr,
    interiorPsnr,
    worstInteriorPsnr: interiorPsnr,
    ceilingPsnr,
    worstCeilingPsnr: ceilingPsnr,
  };
}
