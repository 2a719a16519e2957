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
import { type TrialOptions, withProgressRange } from "./trials.ts";

interface Experiment {
  /** How long it takes beside the other experiments, for the estimate of the time left. */
  effort: number;
  run(context: BenchContext, options: TrialOptions): Promise<PaperTable[]>;
}

const EXPERIMENTS: Record<TableName, Experiment> = {
  "kraus-1": {
    effort: 1,
    async run(context) {
      const deviations = await renderDeviations(context.gpu);
      return [deviationTable(deviations), bestMaskTable()];
    },
  },
  "kraus-2": {
    effort: 8,
    async run(context, options) {
      const trials = await timePyramids(context, options);
      return [pyramidTimesTable(trials, context.describe())];
    },
  },
  "sparse-2": {
    effort: 55,
    async run(context, options) {
      const trials = await measureSparse(context, options);
      return [sparseTable(trials, context.describe())];
    },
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
  const totalEffort = chosen.reduce((sum, name) => sum + EXPERIMENTS[name].effort, 0);
  const tables: PaperTable[] = [];
  const faults: string[] = [];
  let doneShare = 0;
  for (const name of chosen) {
    const { effort, run } = EXPERIMENTS[name];
    const share = effort / totalEffort;
    const step = withProgressRange(options, doneShare, doneShare + share);
    doneShare += share;
    try {
      await context.recover();
      const newTables = await run(context, {
        ...step,
        onProgress: (label, done) => step.onProgress?.(`${name}: ${label}`, done),
      });
      tables.push(...newTables);
      if (newTables.some(hasFailure)) {
        faults.push(`A case of table ${name} failed. Its notes say why.`);
      }
    } catch (error) {
      faults.push(`Cannot measure table ${name}: ${messageOf(error)}`);
    }
  }
  return { tables, faults };
}
