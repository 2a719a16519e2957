/**
 * Finds the runs at which a series changed. A series has one entry a run, null where it has none.
 *
 * @module
 */

/** A change between two runs. Those between them did not measure the series. */
export interface ChangePoint {
  from: number;
  to: number;
}

/** Every change of a series that has no noise. */
export function exactChanges<T>(
  values: readonly (T | null)[],
  differ: (a: T, b: T) => boolean = (a, b) => a !== b,
): ChangePoint[] {
  const runs = measuredRuns(values);
  const changes: ChangePoint[] = [];
  for (let i = 1; i < runs.length; i++) {
    const from = runs[i - 1]!;
    const to = runs[i]!;
    if (differ(values[from]!, values[to]!)) changes.push({ from, to });
  }
  return changes;
}

/** The runs at which a series has a value. */
export function measuredRuns(values: readonly unknown[]): number[] {
  const runs: number[] = [];
  for (let run = 0; run < values.length; run++) {
    if (values[run] !== null) runs.push(run);
  }
  return runs;
}
