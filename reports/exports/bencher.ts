import type { Results } from "../../bench/results/results.ts";
import { type Measure, measuresOf } from "./measures.ts";

/** One figure in Bencher Metric Format. */
export interface BencherMetric {
  value: number;
  lower_value?: number;
  upper_value?: number;
}

const NS_PER_MS = 1e6;

/** One case's figures, by measure. */
type BencherMeasures = Record<string, BencherMetric>;

/** Version 0 of Bencher Metric Format: figures by case, then by measure. */
export function bencherMetrics(results: Results): Record<string, BencherMeasures> {
  const cases = Map.groupBy(measuresOf(results), ({ caseName }) => caseName);
  return Object.fromEntries(
    [...cases].map(([name, measures]) => [name, Object.fromEntries(measures.map(metric))]),
  );
}

/**
 * Version 1 of Bencher Metric Format, in which a name has a list of variants. Each case is one
 * variant with no parameters, under its name in version 0, so that a project keeps its series.
 */
export function bencherMetricsV1(
  results: Results,
): Record<string, { measures: BencherMeasures }[]> {
  const cases = Object.entries(bencherMetrics(results));
  return Object.fromEntries(cases.map(([name, measures]) => [name, [{ measures }]]));
}

/** Time becomes Bencher's built-in `latency`, which is in nanoseconds. */
function metric({ measure, value, interval }: Measure): [string, BencherMetric] {
  const name = measure === "time" ? "latency" : measure;
  const scale = measure === "time" ? NS_PER_MS : 1;
  const figure: BencherMetric = { value: value * scale };
  if (interval) {
    figure.lower_value = interval.low * scale;
    figure.upper_value = interval.high * scale;
  }
  return [name, figure];
}
