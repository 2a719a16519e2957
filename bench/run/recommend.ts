/**
 * Finds the filter to ship for one σ and size: the fastest that is good enough, or the best that
 * is fast enough.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import { isTapPlan } from "../../gpu/plan.ts";
import type { Size } from "../../image/image.ts";
import { type Artefacts, artefactsSchema } from "../artefacts/measures.ts";
import type { BenchContext } from "../context.ts";
import { ReferenceStore } from "../reference/store.ts";
import { settingsOf } from "../results/case.ts";
import type { Results } from "../results/results.ts";
import { isMeasured, type MeasuredRow, summarise, type SummaryRow } from "../results/summary.ts";
import type { OnProgress } from "./batch.ts";
import { planCase } from "./blur.ts";
import { planRun } from "./run.ts";
import { inspectFilter } from "./runner.ts";
import { blursOf, type Suite } from "./suite.ts";

/** A floor on the mean PSNR, or a ceiling on the median time. */
export type Goal = { minPsnr: number } | { maxMs: number };

/** A filter that a recommendation names. */
export interface Named extends MeasuredRow {
  artefacts?: Artefacts;
  /** Why it has no artefact measures. */
  notInspected?: string;
  /** It is made of tap passes. */
  exportable: boolean;
}

/** The filters in order of merit, and what became of the rest. */
export interface Recommendation {
  /** Those that meet the goal, the best first. */
  ranking: MeasuredRow[];
  /** Where none does, the one that comes closest. */
  nearest?: MeasuredRow;
  /** The first few of the ranking, or else the nearest. */
  picks: Named[];
  /** Filters that were tried and gave no time or no score. */
  unmeasured: SummaryRow[];
  /** The ids of those left out because their work count rules them out. */
  ruledOut: string[];
  results: Results;
}

/** How many filters a recommendation names. */
const NAMED = 3;
/** A prediction from work counts is good to a factor of two or so, either way. */
const MARGIN = 4;

/** The rows that meet a goal, the best first, and the nearest miss. */
export function rank(
  rows: readonly SummaryRow[],
  goal: Goal,
): Pick<Recommendation, "ranking" | "nearest"> {
  const measured = rows.filter(isMeasured).filter(({ ranked }) => ranked);
  const fastest = measured.toSorted((a, b) => a.timeMs.median - b.timeMs.median || b.psnr - a.psnr);
  const finest = fastest.toSorted((a, b) => b.psnr - a.psnr);
  const [ranking, nearest] = "minPsnr" in goal
    ? [fastest.filter(({ psnr }) => psnr >= goal.minPsnr), finest[0]]
    : [finest.filter(({ timeMs }) => timeMs.median <= goal.maxMs), fastest[0]];
  return ranking.length > 0 ? { ranking } : { ranking, nearest };
}

/** Measures the filters that could meet the goal. `suite` has one σ, and `size` is what to time. */
export async function recommend(
  context: BenchContext,
  suite: Suite,
  { goal, size, onProgress }: { goal: Goal; size: Size; onProgress?: OnProgress },
): Promise<Recommendation> {
  const costs = new Map(
    suite.filters.map((filter) => [filter, costOf(context, suite, filter, size)]),
  );
  const within = (ms: number): Filter[] =>
    suite.filters.filter((filter) => costs.get(filter)! <= ms);
  const cheapest = Math.min(...[...costs.values()].filter((ms) => ms > 0));
  const references = new ReferenceStore();
  const measure = async (filters: Filter[], untimed: boolean): Promise<Results> => {
    const options = { untimed, timedSize: size, references };
    return (await planRun(context, { ...suite, filters }, options)).measure(onProgress);
  };

  let limitMs = MARGIN * ("maxMs" in goal ? Math.max(goal.maxMs, cheapest) : cheapest);
  // Scoring is quicker than timing, so it alone is used to see how costly a filter has to be.
  for (const tried = new Set<Filter>(); "minPsnr" in goal; limitMs *= MARGIN) {
    const batch = within(limitMs).filter((filter) => !tried.has(filter));
    for (const filter of batch) tried.add(filter);
    if (tried.size === costs.size) break;
    if (batch.length === 0) continue;
    const rows = summarise(await measure(batch, true));
    const good = batch.filter(({ id }) =>
      rows.some((row) => row.filter === id && row.ranked && row.psnr! >= goal.minPsnr)
    );
    if (good.length === 0) continue;
    limitMs = Math.max(limitMs, MARGIN * Math.min(...good.map((filter) => costs.get(filter)!)));
    break;
  }

  const contenders = within(limitMs);
  const results = await measure(contenders, false);
  const rows = summarise(results);
  const { ranking, nearest } = rank(rows, goal);
  const picks: Named[] = [];
  for (const row of nearest ? [nearest] : ranking.slice(0, NAMED)) {
    picks.push(await named(context, suite, size, row));
  }
  return {
    ...{ ranking, nearest, picks },
    unmeasured: rows.filter((row) => !isMeasured(row)),
    ruledOut: suite.filters.filter((filter) => !contenders.includes(filter)).map(({ id }) => id),
    results,
  };
}

/** One that cannot be planned costs nothing, so that it is tried and gives its reason. */
function costOf(context: BenchContext, suite: Suite, filter: Filter, size: Size): number {
  try {
    return context.predictMs(
      planCase(context.gpu, filter, { ...size, ...blursOf(suite, suite.sigmas)[0]! }, suite.shape),
    );
  } catch {
    return 0;
  }
}

async function named(
  context: BenchContext,
  suite: Suite,
  size: Size,
  row: MeasuredRow,
): Promise<Named> {
  const filter = suite.filters.find(({ id }) => id === row.filter)!;
  const blur = settingsOf(row, "blur");
  const plan = planCase(context.gpu, filter, { ...size, ...blur }, suite.shape);
  const pick = { ...row, exportable: isTapPlan(plan) };
  if (suite.shape) return { ...pick, notInspected: "artefacts are measured for the Gaussian only" };
  const entry = await inspectFilter(context, filter, blur, suite.budgetMs);
  return entry.status === "ok"
    ? { ...pick, artefacts: artefactsSchema.parse(entry) }
    : { ...pick, notInspected: entry.reason };
}
