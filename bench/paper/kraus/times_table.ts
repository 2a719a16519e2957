/**
 * Kraus's Table 2: the time of three pyramids at each depth.
 *
 * @module
 */
import { KRAUS } from "../../../filters/sources.ts";
import { range } from "../../../support/numbers.ts";
import type { BenchContext } from "../../context.ts";
import {
  type Machine,
  machineNote,
  ratioNote,
  TIME_COLUMNS,
  TIME_LEGEND,
  timeCells,
  unmeasuredNotes,
} from "../costs.ts";
import { KRAUS_TIMES } from "../published.ts";
import type { Cell, PaperTable } from "../table.ts";
import { FORMAT, timeTrials, type Trial, type TrialOptions } from "../trials.ts";
import { sizeLabel } from "../wording.ts";

const FILTERS = Object.keys(KRAUS_TIMES.timesMs);
const BASE = FILTERS[0]!;
const DEEPEST = KRAUS_TIMES.timesMs[BASE]!.length;
const DEPTHS = range(DEEPEST).map((index) => index + 1);

/** Times every filter at every depth, all interleaved. */
export async function timePyramids(context: BenchContext, options: TrialOptions): Promise<Trial[]> {
  const settings = FILTERS
    .flatMap((filter) => DEPTHS.map((levels) => ({ filter, levels, sigma: 2 ** levels })));
  return await timeTrials(context, { size: KRAUS_TIMES.size, settings }, options);
}

/** Table 2, with what {@linkcode timePyramids} gave. */
export function pyramidTimesTable(trials: Trial[], machine: Machine): PaperTable {
  type Place = [filter: string, levels: number];
  const ours = (...[filter, levels]: Place): Trial =>
    trials.find((trial) => trial.filter === filter && trial.levels === levels)!;
  const his = (...[filter, levels]: Place): number => KRAUS_TIMES.timesMs[filter]![levels - 1]!;
  const compare = (name: string, top: Place, bottom: Place): string[] =>
    ratioNote({
      name,
      trial: ours(...top),
      base: ours(...bottom),
      published: his(...top) / his(...bottom),
    });
  return {
    id: "kraus-2",
    title: "Kraus, Table 2: time against the number of levels",
    source: `${KRAUS}, Table 2`,
    caption: `One blur at ${sizeLabel(KRAUS_TIMES.size)} in ${FORMAT}. Each ratio is to ${BASE} ` +
      `at one level on the same machine. ${TIME_LEGEND}`,
    columns: [
      { name: "filter" },
      { name: "levels", digits: 0 },
      ...TIME_COLUMNS,
    ],
    rows: FILTERS.flatMap((filter) =>
      DEPTHS.map((levels): Cell[] => [
        filter,
        levels,
        ...timeCells(ours(filter, levels), ours(BASE, 1), {
          ms: his(filter, levels),
          baseMs: his(BASE, 1),
        }),
      ])
    ),
    notes: [
      machineNote(machine, `a ${KRAUS_TIMES.adapter}`),
      ...FILTERS.slice(1).flatMap((filter) =>
        compare(`${filter} over ${BASE} at ${DEEPEST} levels`, [filter, DEEPEST], [BASE, DEEPEST])
      ),
      ...FILTERS.flatMap((filter) =>
        compare(`${filter} at ${DEEPEST} levels over one`, [filter, DEEPEST], [filter, 1])
      ),
      ...unmeasuredNotes(trials, ({ levels }) => `depth ${levels}`),
    ],
  };
}
