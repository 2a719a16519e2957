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

/** One figure of Table 2: a filter at a depth. */
interface Pyramid {
  filter: string;
  levels: number;
}

function trialOf(trials: Trial[], { filter, levels }: Pyramid): Trial {
  return trials.find((trial) => trial.filter === filter && trial.levels === levels)!;
}

function publishedMs({ filter, levels }: Pyramid): number {
  return KRAUS_TIMES.timesMs[filter]![levels - 1]!;
}

function tableRow(trials: Trial[], pyramid: Pyramid): Cell[] {
  const base = { filter: BASE, levels: 1 };
  const published = { ms: publishedMs(pyramid), baseMs: publishedMs(base) };
  const times = timeCells(trialOf(trials, pyramid), trialOf(trials, base), published);
  return [pyramid.filter, pyramid.levels, ...times];
}

/** Compares each filter at its deepest with the base filter as deep, then with its own one level. */
function ratioNotes(trials: Trial[]): string[] {
  const compare = (name: string, filter: string, base: Pyramid): string[] => {
    const deepest = { filter, levels: DEEPEST };
    return ratioNote({
      name,
      trial: trialOf(trials, deepest),
      base: trialOf(trials, base),
      published: publishedMs(deepest) / publishedMs(base),
    });
  };
  const deepestBase = { filter: BASE, levels: DEEPEST };
  const betweenFilters = FILTERS.slice(1).flatMap((filter) =>
    compare(`${filter} over ${BASE} at ${DEEPEST} levels`, filter, deepestBase)
  );
  const betweenDepths = FILTERS.flatMap((filter) =>
    compare(`${filter} at ${DEEPEST} levels over one`, filter, { filter, levels: 1 })
  );
  return [...betweenFilters, ...betweenDepths];
}

/** Kraus's Table 2, with what {@linkcode timePyramids} gave. */
export function pyramidTimesTable(trials: Trial[], machine: Machine): PaperTable {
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
    rows: FILTERS.flatMap((filter) => DEPTHS.map((levels) => tableRow(trials, { filter, levels }))),
    notes: [
      machineNote(machine, `a ${KRAUS_TIMES.adapter}`),
      ...ratioNotes(trials),
      ...unmeasuredNotes(trials, ({ levels }) => `depth ${levels}`),
    ],
  };
}
