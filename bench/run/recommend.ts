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
import type { Goal } from "../results/fastest.ts";
import type { QualityCase, Results } from "../results/results.ts";
import { isMeasured, type MeasuredRow, summarise, type SummaryRow } from "../results/summary.ts";
import type { OnProgress } from "./batch.ts";
import { planCase } from "./blur.ts";
import { planRun } from "./run.ts";
import { inspectFilter } from "./runner.ts";
import { blursOf, type Suite } from "./suite.ts";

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
  /** The ids of those left out because their reads and writes predict that they cannot win. */
  ruledOut: string[];
  results: Results;
  /** Whether the adapter can filter float32 textures, which an export is planned for. */
  float32Filterable: boolean;
}

/** What to find. */
export interface RecommendOptions {
  goal: Goal;
  /** The frame to time. */
  size: Size;
  /** Measures every filter, whatever is predicted of it. */
  all?: boolean;
  onProgress?: OnProgress;
}

/** How many filters a recommendation names. */
const NAMED = 3;
/** A filter is left out if its predicted time is this many times the winner's measured one. */
export const MARGIN = 4;

/** The rows that meet a goal, the best first, and the nearest miss. */
export function rank(
  rows: readonly SummaryRow[],
  goal: Goal,
): Pick<Recommendation, "ranking" | "nearest"> {
  const measured = rows.filter(isMeasured).filter(({ ranked }) => ranked);
  const fastest = measured.toSorted((a, b) =>
    a.timeMs.median - b.timeMs.median || b.worstPsnr - a.worstPsnr
  );
  const finest = fastest.toSorted((a, b) => b.worstPsnr - a.worstPsnr);
  const [ranking, nearest] = "minPsnr" in goal
    ? [fastest.filter(({ worstPsnr }) => worstPsnr >= goal.minPsnr), finest[0]]
    : [finest.filter(({ timeMs }) => timeMs.median <= goal.maxMs), fastest[0]];
  return ranking.length > 0 ? { ranking } : { ranking, nearest };
}

/** Measures the filters that could meet the goal. `suite` has one σ. */
export async function recommend(
  context: BenchContext,
  suite: Suite,
  { goal, size, all, onProgress }: RecommendOptions,
): Promise<Recommendation> {
  const costs = new Map<Filter, number | undefined>();
  for (const filter of suite.filters) {
    costs.set(filter, all ? undefined : await costOf(context, suite, filter, size));
  }
  const references = new ReferenceStore();
  const measure = async (part: Partial<Suite>, qualityOnly?: boolean): Promise<Results> => {
    const options = { qualityOnly, timedSize: size, references };
    return (await planRun(context, { ...suite, ...part }, options)).measure(onProgress);
  };

  // The cheap filters go first. Costlier ones join until none that is left could beat the best.
  const known = [...costs].flatMap(([{ ranked }, ms]) => ranked === false ? [] : ms ?? []);
  let limitMs = MARGIN * Math.max(Math.min(...known), "maxMs" in goal ? goal.maxMs : 0);
  const [contenders, quality]: [Filter[], QualityCase[]] = [[], []];
  let results: Results | undefined;
  for (;;) {
    const waiting = suite.filters.filter((filter) => !contenders.includes(filter));
    const joining = waiting.filter((filter) => !(costs.get(filter)! > limitMs));
    if (joining.length === 0 && results) break;
    contenders.push(...joining);
    const scored = await measure({ filters: joining }, true);
    quality.push(...scored.quality);
    const anyGood = "maxMs" in goal ||
      summarise({ ...scored, quality }).some((row) => row.ranked && row.worstPsnr! >= goal.minPsnr);
    const next = Math.min(
      ...waiting.flatMap((filter) => joining.includes(filter) ? [] : costs.get(filter)!),
    );
    if (!anyGood && next < Infinity) {
      limitMs = MARGIN * next;
      continue;
    }
    results = { ...await measure({ filters: contenders, images: [] }), quality };
    const [best] = rank(summarise(results), goal).ranking;
    if ("minPsnr" in goal) limitMs = MARGIN * (best?.timeMs.median ?? next);
  }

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
    float32Filterable: context.gpu.capabilities.float32Filterable,
  };
}

/** Unknown for one that cannot be planned or counted, which is then tried whatever the limit. */
async function costOf(
  context: BenchContext,
  suite: Suite,
  filter: Filter,
  size: Size,
): Promise<number | undefined> {
  const settings = { ...size, ...blursOf(suite, suite.sigmas)[0]! };
  try {
    return await context.predictMs(planCase(context.gpu, filter, settings, suite.shape));
  } catch {
    return undefined;
  }
}

async function named(
  context: BenchContext,
  suite: Suite,
  size: Size,
  row: MeasuredRow,
): Promise<Named> {
  const filter = suite.filters.find(({ id }) => id === row.filter)!;
  const blur = { ...settingsOf(row, "blur"), border: row.border ?? "mirror" };
  const plan = planCase(context.gpu, filter, { ...size, ...blur }, suite.shape);
  const pick = { ...row, exportable: isTapPlan(plan) };
  if (suite.shape) return { ...pick, notInspected: "artefacts are measured for the Gaussian only" };
  const entry = await inspectFilter(context, filter, blur, suite.budgetMs);
  return entry.status === "ok"
    ? { ...pick, artefacts: artefactsSchema.parse(entry) }
    : { ...pick, notInspected: entry.reason };
}
