/**
 * Which measurements give which tables.
 *
 * @module
 */
import { messageOf } from "../../support/errors.ts";
import type { Lab } from "../lab.ts";
import { bestMaskTable } from "./best_mask.ts";
import type { Machine } from "./costs.ts";
import { growthTable, tensorTable, timeSpreading } from "./kosloff.ts";
import { deviationTable, renderDeviations } from "./kraus_deviations.ts";
import { pyramidTimesTable, timePyramids } from "./kraus_times.ts";
import { sparseTable } from "./sparse_table.ts";
import { measureSparse } from "./sparse_trials.ts";
import { hasFailure, type PaperTable, TABLE_NAMES, type TableName } from "./table.ts";
import { during, type TrialOptions } from "./trials.ts";

interface Experiment {
  /** Its part in the time-left estimate. */
  effort: number;
  run(lab: Lab, options: TrialOptions): Promise<PaperTable[]>;
}

const EXPERIMENTS: Record<TableName, Experiment> = {
  "kraus-1": {
    effort: 1,
    run: async (lab) => [deviationTable(await renderDeviations(lab.gpu)), bestMaskTable()],
  },
  "kraus-2": {
    effort: 8,
    run: async (lab, options) => [
      pyramidTimesTable(await timePyramids(lab, options), machineOf(lab)),
    ],
  },
  "sparse-2": {
    effort: 55,
    run: async (lab, options) => [sparseTable(await measureSparse(lab, options), machineOf(lab))],
  },
  kosloff: {
    effort: 25,
    async run(lab, options) {
      const trials = await timeSpreading(lab, options);
      return [growthTable(trials, machineOf(lab)), tensorTable(trials, machineOf(lab))];
    },
  },
};

function machineOf({ gpu }: Lab): Machine {
  return { adapter: gpu.adapter, software: gpu.capabilities.software };
}

/** The tables that could be made, and a sentence for each thing that went wrong. */
export interface Reproduced {
  tables: PaperTable[];
  faults: string[];
}

/** Measures the named tables. It does not throw: one that fails does not take the others with it. */
export async function reproduce(
  lab: Lab,
  names: readonly TableName[],
  options: TrialOptions,
): Promise<Reproduced> {
  const chosen = TABLE_NAMES.filter((name) => names.includes(name));
  const total = chosen.reduce((sum, name) => sum + EXPERIMENTS[name].effort, 0);
  const { tables, faults }: Reproduced = { tables: [], faults: [] };
  let done = 0;
  for (const name of chosen) {
    const { effort, run } = EXPERIMENTS[name];
    try {
      const part = during(options, done, done += effort / total);
      await lab.recover();
      const made = await run(lab, {
        ...part,
        onProgress: (label, share) => part.onProgress?.(`${name}: ${label}`, share),
      });
      tables.push(...made);
      if (made.some(hasFailure)) faults.push(`A case of table ${name} failed. Its notes say why.`);
    } catch (error) {
      faults.push(`Cannot measure table ${name}: ${messageOf(error)}`);
    }
  }
  return { tables, faults };
}
