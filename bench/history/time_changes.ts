import { measuredRuns } from "./change_points.ts";
import { ratiosToPeers, type TimeChange, type TimeSeries } from "./ratios.ts";
import { timeDrifts } from "./time_drifts.ts";
import { timeSteps } from "./time_steps.ts";

/** The steps and drifts in one filter's time, relative to `peers`. `cpus` names each run's CPU. */
export function timeChanges(
  times: TimeSeries,
  peers: readonly TimeSeries[],
  cpus: readonly string[] = [],
): TimeChange[] {
  const ratios = ratiosToPeers(times, peers);
  const runsByCpu = [...Map.groupBy(measuredRuns(times), (run) => cpus[run]).values()];
  const drifts = timeDrifts(ratios, runsByCpu);
  // A few runs of a steep drift look like a step.
  const steps = timeSteps(ratios, runsByCpu).filter((step) =>
    !drifts.some(({ from, to, ratio }) =>
      step.from < to && step.to > from && step.ratio > 1 === ratio > 1
    )
  );
  return [...steps, ...drifts].sort((a, b) => a.to - b.to);
}
