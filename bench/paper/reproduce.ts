/**
 * Which measurements give which tables.
 *
 * @module
 */
import { messageOf } from "../../support/errors.ts";
import type { BenchContext } from "../context.ts";
import { growthTable, tensorTable, timeSpreading } from "./kosloff.ts";
import { bestMaskTable } from "./kraus/best_mask.ts";
import { deviationTable, renderDeviations } from "./kraus/deviation_table.ts";
import { pyramidTimesTable, timePyramids } from "./kraus/times_table.ts";
import { measureSparse } from "./schuster/measure.ts";
import { sparseTable } from "./schuster/table.ts";
import { hasFailure, type PaperTable, TABLE_NAMES, type TableName } from "./table.ts";
import { during, type TrialOptions } from "./trials.ts";

interface Experiment {
  /** Its part in the time-left estimate. */
  effort: number;
  run(context: BenchContext, options: TrialOptions): Promise<PaperTable[]>;
}

const EXPERIMENTS: Record<TableName, Experiment> = {
  "kraus-1": {
    effort: 1,
    run: async (context) => [deviationTable(await renderDeviations(context.gpu)), bestMaskTable()],
  },
  "kraus-2": {
    effort: 8,
    run: async (context, options) => [
      pyramidTimesTable(await timePyramids(context, options), context.describe()),
    ],
  },
  "sparse-2": {
    effort: 55,
    run: async (
      context,
      options,
    ) => [sparseTable(await measureSparse(context, options), context.describe())],
  },
  kosloff: {
    effort: 25,
    async run(context, options) {
      const trials = await timeSpreading(context, options);
      return [growthTable(trials, context.describe()), tensorTable(trials, context.describe())];
    },
  },
};

/** The tables that could be made, and a sentence for each thing that went wrong. */
export interface Reproduced {
  tables: PaperTable[];
  faults: string[];
}

/** Measures the named tables. It does not throw: one that fails does not take the others with it. */
export async function reproduce(
  context: BenchContext,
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
      await context.recover();
      const made = await run(context, {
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
