/**
 * Finds where a noisy series moves from one level to another by degrees. It is cut into level
 * stretches, and each flight of stretches in one direction is fitted with a ramp between two levels.
 *
 * @module
 */
import { sum } from "simple-statistics";
import { clamp, range } from "../../support/numbers.ts";
import { median, MIN_SHIFT, noiseOf } from "./ratios.ts";

/** A straight rise or fall, from the index `start` to the index `end`. */
export interface Ramp {
  start: number;
  end: number;
}

/** A ramp's least-squares fit. */
interface Fit extends Ramp {
  shift: number;
  /** By how much it lowers the sum of squares about the mean. */
  explained: number;
}

type Fitter = (start: number, end: number) => Fit;

/** A stretch of the series at one level. `end` is past its last index. */
interface Level {
  start: number;
  end: number;
  mean: number;
}

/** The fewest values over which a change is gradual. */
const MIN_LENGTH = 6;
/** Taken as the noise of a series that has less, so that its fits are not judged too finely. */
const MIN_NOISE = 0.01;
const OUTLIER_DEVIATIONS = 3.5;
/** What a ramp must explain beyond no change, in variances of the noise. */
const MIN_EXPLAINED = 36;
/** What a ramp must explain beyond one step, in variances of the noise. */
const MIN_GAIN_OVER_STEP = 10;
/** What a level stretch at an end of the series must explain, in variances of the noise. */
const MIN_GAIN_OF_PAUSE = 4;
/** The root mean square by which a ramp may miss, over its shift. Four equal steps miss by 0.07. */
const MAX_MISFIT = 0.05;
/** How many starts and ends are tried in each round of the search for a ramp. */
const GRID_POINTS = 48;

/** The ramps of a series of logarithms, in order. */
export function rampsIn(series: readonly number[]): Ramp[] {
  if (series.length <= MIN_LENGTH) return [];
  const noise = Math.max(MIN_NOISE, noiseOf(series));
  const values = withoutOutliers(series, noise);
  // Schwarz's criterion, for a level and its start.
  const levelCost = (2 * Math.log(values.length) + 4) * noise ** 2;

  function rampsOfFlight(flight: Level[]): Ramp[] {
    const jumps = flight.slice(1).map(({ mean }, i) => Math.abs(mean - flight[i]!.mean));
    if (sum(jumps) < MIN_SHIFT / 2) return [];
    const offset = flight[0]!.start;
    const window = values.slice(offset, flight.at(-1)!.end);
    const fit = rampFitter(window);
    const { ramp, step } = bestFits(fit, window.length - 1);
    const misfit = explainedBy(flight) - ramp.explained - jumps.length * levelCost;
    const isOneRamp = misfit <= (MAX_MISFIT * ramp.shift) ** 2 * (ramp.end - ramp.start);
    const parts = isOneRamp ? undefined : partsOf(flight, jumps);
    if (parts) return parts.flatMap(rampsOfFlight);
    const isGradual = ramp.end - ramp.start >= MIN_LENGTH &&
      ramp.explained - step.explained >= MIN_GAIN_OVER_STEP * noise ** 2;
    if (!isGradual || ramp.explained < MIN_EXPLAINED * noise ** 2) return [];
    // A ramp reaches the first or the last value, unless the values show that it stops short.
    const starts = offset === 0 ? [0, ramp.start] : [ramp.start];
    const isLast = offset + window.length === values.length;
    const ends = isLast ? [window.length - 1, ramp.end] : [ramp.end];
    const { start, end } = starts.flatMap((start) => ends.map((end) => fit(start, end)))
      .find(({ explained }) => ramp.explained - explained <= MIN_GAIN_OF_PAUSE * noise ** 2)!;
    return [{ start: offset + start, end: offset + end }];
  }

  return flightsOf(levelsOf(values, levelCost)).flatMap(rampsOfFlight);
}

/** How far along a ramp an index is, from 0 to 1. */
export function progressAt(index: number, { start, end }: Ramp): number {
  return clamp((index - start) / (end - start), 0, 1);
}

/** Hampel's filter: a value far from the median of the five about it gives way to that median. */
export function withoutOutliers(values: readonly number[], noise: number): number[] {
  return values.map((value, index) => {
    const start = Math.max(0, Math.min(index - 2, values.length - 5));
    const local = median(values.slice(start, start + 5));
    return Math.abs(value - local) > OUTLIER_DEVIATIONS * noise ? local : value;
  });
}

/** Joins neighbours, the likeliest first, until each join would add over `cost` to the squares. */
function levelsOf(values: number[], cost: number): Level[] {
  let levels = values.map((mean, start) => ({ start, end: start + 1, mean }));
  for (const share of [1 / 64, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1]) {
    const joined: Level[] = [];
    for (let level of levels) {
      while (joined.length > 0 && explainedBy([joined.at(-1)!, level]) < share * cost) {
        const previous = joined.pop()!;
        level = { start: previous.start, end: level.end, mean: meanOf([previous, level]) };
      }
      joined.push(level);
    }
    levels = joined;
  }
  return levels;
}

/** The longest runs of levels that only rise or only fall. Neighbours share a level. */
function flightsOf(levels: Level[]): Level[][] {
  const rises = levels.slice(1).map(({ mean }, i) => mean > levels[i]!.mean);
  const turns = range(rises.length).filter((i) => rises[i] !== rises[i - 1]);
  return turns.map((turn, i) => levels.slice(turn, (turns[i + 1] ?? rises.length) + 1));
}

/**
 * Splits a flight that is not one ramp, at a jump that stands out or else at its longest pause.
 * Small jumps in a row stay together: none is a step, and they add up.
 */
function partsOf(flight: Level[], jumps: number[]): Level[][] | undefined {
  if (jumps.length < 2) return undefined;
  const largest = Math.max(...jumps);
  if (largest >= MIN_SHIFT && largest > 2 * median(jumps)) {
    const cut = jumps.indexOf(largest) + 1;
    return [flight.slice(0, cut), flight.slice(cut)];
  }
  const pauses = flight.slice(1, -1).map(lengthOf);
  const longest = Math.max(...pauses);
  if (largest < MIN_SHIFT && (pauses.length === 1 || longest < sum(pauses) / 2)) return undefined;
  const pause = pauses.indexOf(longest) + 1;
  return [flight.slice(0, pause + 1), flight.slice(pause)];
}

/** The ramp that fits best, by a grid that closes in on it, and the single step that fits best. */
function bestFits(fit: Fitter, last: number): { ramp: Fit; step: Fit } {
  const better = (a: Fit, b: Fit): Fit => b.explained > a.explained ? b : a;
  const step = range(last).map((start) => fit(start, start + 1)).reduce(better);
  let ramp = step;
  let reach = last;
  while (reach > 1) {
    const stride = Math.ceil(reach / GRID_POINTS);
    const around = (index: number): number[] =>
      range(2 * GRID_POINTS + 1).map((i) => index + (i - GRID_POINTS) * stride)
        .filter((i) => i >= 0 && i <= last);
    const ends = around(ramp.end);
    for (const start of around(ramp.start)) {
      for (const end of ends) if (end > start) ramp = better(ramp, fit(start, end));
    }
    reach = stride;
  }
  return { ramp, step };
}

/** Regresses the values on {@linkcode progressAt} for any ramp, in constant time by running sums. */
function rampFitter(values: number[]): Fitter {
  const count = values.length;
  const mean = sum(values) / count;
  const sums = [0];
  const moments = [0];
  values.forEach((value, index) => {
    sums.push(sums[index]! + value - mean);
    moments.push(moments[index]! + index * (value - mean));
  });
  return (start, end) => {
    const length = end - start;
    const sumX = (length - 1) / 2 + count - end;
    const sumXX = (length - 1) * (2 * length - 1) / (6 * length) + count - end;
    const onRamp = moments[end]! - moments[start]! - start * (sums[end]! - sums[start]!);
    const sumXY = onRamp / length + sums[count]! - sums[end]!;
    const shift = sumXY / (sumXX - sumX ** 2 / count);
    return { start, end, shift, explained: shift * sumXY };
  };
}

/** By how much some levels lower the sum of squares about their common mean. */
function explainedBy(levels: Level[]): number {
  const mean = meanOf(levels);
  return sum(levels.map((level) => lengthOf(level) * (level.mean - mean) ** 2));
}

function meanOf(levels: Level[]): number {
  return sum(levels.map((level) => lengthOf(level) * level.mean)) / sum(levels.map(lengthOf));
}

function lengthOf({ start, end }: Level): number {
  return end - start;
}
