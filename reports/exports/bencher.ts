import type { Results } from "../../bench/results/results.ts";
import { type Measure, measuresOf } from "./measures.ts";

/** One figure in Bencher Metric Format. */
export interface BencherMetric {
  value: number;
  lower_value?: number;
  upper_value?: number;
}

const NS_PER_MS = 1e6;

/** Bencher Metric Format: figures by case, then by measure. */
export function bencherMetrics(results: Results): Record<string, Record<string, BencherMetric>> {
  const cases = Map.groupBy(measuresOf(results), ({ caseName }) => caseName);
  return Object.fromEntries(
    [...cases].map(([name, measures]) => [name, Object.fromEntries(measures.map(metric))]),
  );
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
