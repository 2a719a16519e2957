import { alignRuns, type NamedRun, type Rivals } from "../../bench/results/align.ts";
import { labelsOf } from "../../bench/results/case.ts";
import type { DeviceRows } from "./cautions.ts";

/** All that some runs measured of one blur. */
export interface BlurAcrossRuns {
  /** Such as `σ 4, rgba16float`. */
  name: string;
  sizes: Rivals[];
  /** Each run at each size that it has. A run that has none is here once, with no rows. */
  devices: DeviceRows[];
}

/** Each blur that any run has, by σ. */
export function blursAcross(runs: readonly NamedRun[]): BlurAcrossRuns[] {
  const byBlur = Map.groupBy(alignRuns(runs), (rivals) => labelsOf(rivals, "blur").join(", "));
  return [...byBlur].map(([name, sizes]) => {
    const devices = runs.flatMap((run, index): DeviceRows[] => {
      const measured = sizes
        .map(({ size, columns }) => ({ run, size, rows: [...columns[index]!.values()] }))
        .filter(({ rows }) => rows.length > 0);
      return measured.length > 0 ? measured : [{ run, rows: [] }];
    });
    return { name, sizes, devices };
  });
}
