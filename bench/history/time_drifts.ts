/**
 * Finds gradual changes in a filter's time, over the runs of all models of CPU together.
 *
 * @module
 */
import { linearRegression } from "simple-statistics";
import { measuredRuns } from "./change_points.ts";
import { progressAt, type Ramp, rampsIn, withoutOutliers } from "./ramps.ts";
import {
  agreedShift,
  type LogRatios,
  median,
  MIN_PEERS,
  MIN_SHIFT,
  noiseOf,
  type TimeChange,
  valuesAt,
} from "./ratios.ts";

/** The most runs on each side of a drift that give its old and new levels. */
const MARGIN = 10;

/** Each drift. `runsByCpu` has the runs that timed the filter, a list for each model of CPU. */
export function timeDrifts(ratios: LogRatios[], runsByCpu: number[][]): TimeChange[] {
  if (ratios.length < MIN_PEERS) return [];
  const aligned = ratios.map((series) => withoutCpuOffsets(series, runsByCpu));
  const typical = typicalRatios(aligned);
  const runs = measuredRuns(typical);
  const values = valuesAt(typical, runs);
  return rampsIn(values).flatMap((ramp) => {
    const around = runsAround(ramp, values);
    const shifts = aligned.flatMap((series) => {
      const indices = around.filter((index) => series[runs[index]!] !== null);
      if (indices.length < 0.75 * around.length) return [];
      const shift = shiftOver(ramp, indices, indices.map((index) => series[runs[index]!]!));
      return [Math.abs(shift) >= MIN_SHIFT ? shift : 0];
    });
    const shift = agreedShift(shifts);
    if (shift === undefined) return [];
    return [{
      from: runs[ramp.start]!,
      to: runs[ramp.end]!,
      ratio: Math.exp(shift),
      isDrift: true,
    }];
  });
}

/** The indices of a ramp and of the level runs beside it, which stop short of any step. */
function runsAround({ start, end }: Ramp, values: number[]): number[] {
  const limit = Math.max(MIN_SHIFT, 4 * noiseOf(values));
  const isLevel = (index: number, edge: number): boolean =>
    Math.abs(index - edge) <= MARGIN && Math.abs(values[index]! - values[edge]!) < limit;
  let first = start;
  while (first > 0 && isLevel(first - 1, start)) first--;
  let last = end;
  while (last < values.length - 1 && isLevel(last + 1, end)) last++;
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/** How far one peer's ratios, which are at `indices`, move over a ramp. */
function shiftOver(ramp: Ramp, indices: number[], values: number[]): number {
  const cleaned = withoutOutliers(values, noiseOf(values));
  return linearRegression(indices.map((index, i) => [progressAt(index, ramp), cleaned[i]!])).m;
}

/** At each run, the median over the peers of how far the ratio is from its usual value. */
function typicalRatios(ratios: LogRatios[]): LogRatios {
  const usual = ratios.map((series) => median(series.filter((value) => value !== null)));
  return ratios[0]!.map((_, run) => {
    const departures: number[] = [];
    ratios.forEach((series, peer) => {
      if (series[run] !== null) departures.push(series[run]! - usual[peer]!);
    });
    return departures.length >= MIN_PEERS ? median(departures) : null;
  });
}

/**
 * Moves each model's ratios onto those of the commonest. The offset is taken where two models ran
 * one after the other, since the filter will hardly have changed between those runs.
 */
function withoutCpuOffsets(series: LogRatios, runsByCpu: number[][]): LogRatios {
  if (runsByCpu.length === 1) return series;
  const aligned = series.map((): number | null => null);
  for (const cpuRuns of runsByCpu.toSorted((a, b) => b.length - a.length)) {
    const own = new Set(cpuRuns.filter((run) => series[run] !== null));
    const runs = measuredRuns(series).filter((run) => own.has(run) || aligned[run] !== null);
    const gaps = runs.flatMap((run, i) => {
      if (!own.has(run)) return [];
      const neighbours = valuesAt(aligned, runs.slice(Math.max(0, i - 1), i + 2));
      return neighbours.map((neighbour) => series[run]! - neighbour);
    });
    const offset = gaps.length > 0 ? median(gaps) : 0;
    for (const run of own) aligned[run] = series[run]! - offset;
  }
  return aligned;
}
