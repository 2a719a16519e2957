/**
 * Finds the filter to ship for one σ or scene: the fastest that is good enough, or the best that
 * is fast enough.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import { isTapPlan } from "../../gpu/plan.ts";
import type { Size } from "../../image/image.ts";
import { InputError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import { type Artefacts, artefactsSchema } from "../artefacts/measures.ts";
import type { BenchContext } from "../context.ts";
import type { Profile } from "../predict/profile.ts";
import type { PredictedRanking, PredictedRow } from "../predict/ranking.ts";
import { ReferenceStore } from "../reference/store.ts";
import { settingsOf } from "../results/case.ts";
import type { Goal } from "../results/fastest.ts";
import type { QualityCase, Results } from "../results/results.ts";
import { type SceneRivals, sceneRivals } from "../results/scene_rows.ts";
import { isMeasured, type MeasuredRow, summarise, type SummaryRow } from "../results/summary.ts";
import type { OnProgress } from "./batch.ts";
import { planAsShipped } from "./blur.ts";
import { searchByPrediction, searchSceneByPrediction } from "./recommend_predicted.ts";
import { planRun, type RunOptions } from "./run.ts";
import { inspectFilter } from "./runner.ts";
import { blursOf, type Suite } from "./suite.ts";

/** What a recommendation adds to the row of a filter that it names. */
export interface PickDetails {
  artefacts?: Artefacts;
  /** Why it has no artefact measures. */
  notInspected?: string;
  /** It is made of tap passes. */
  exportable: boolean;
}

/** A filter that a recommendation names. */
export type RecommendedFilter = MeasuredRow & PickDetails;

/** The answer for some profiles' GPUs. */
export interface PredictedAdvice extends PredictedRanking {
  profiles: Profile[];
  /** The first few of the ranking, or else the nearest. */
  picks: (PredictedRow & PickDetails)[];
}

/** The filters in order of merit, and what became of the rest. */
export interface Recommendation {
  /** Those that meet the goal, the best first. */
  ranking: MeasuredRow[];
  /** Where none does, the one that comes closest. */
  nearest?: MeasuredRow;
  /** The first few of the ranking, or else the nearest. */
  picks: RecommendedFilter[];
  /** The answer, if the suite has profiles. Nothing is then timed, so `ranking` and `picks` are empty. */
  predicted?: PredictedAdvice;
  /** Filters that were tried and gave no time or no score. */
  unmeasured: SummaryRow[];
  /** Plug-ins that were measured, and are no rivals of the rest. */
  unranked: SummaryRow[];
  /** Every row on the scene, if the suite has one. */
  scene?: SceneRivals;
  /** The ids of those left out because their reads and writes predict that they cannot win. */
  ruledOut: string[];
  results: Results;
  /** Whether the adapter can filter float32 textures, which an export is planned for. */
  float32Filterable: boolean;
}

/** What to find. */
export interface RecommendOptions {
  goal: Goal;
  /** The frame to time. A scene is timed at the size that it is scored at. */
  size: Size;
  /** Measures every filter, whatever is predicted of it. */
  all?: boolean;
  onProgress?: OnProgress;
}

/** A filter that might be recommended. */
interface Candidate {
  filter: Filter;
  /** Its time for a frame, from its reads and writes. Without one, it is always measured. */
  predictedMs?: number;
}

/** How many filters a recommendation names. */
const MAX_PICKS = 3;
/** A filter is left out if its predicted time is this many times the winner's measured one. */
export const RULE_OUT_FACTOR = 4;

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
  if ("minPsnr" in goal) {
    const ranking = fastest.filter(({ worstPsnr }) => worstPsnr >= goal.minPsnr);
    return ranking.length > 0 ? { ranking } : { ranking, nearest: finest[0] };
  }
  const ranking = finest.filter(({ timeMs }) => timeMs.median <= goal.maxMs);
  return ranking.length > 0 ? { ranking } : { ranking, nearest: fastest[0] };
}

/** Measures the filters that could meet the goal. `suite` has one σ, or else one scene. */
export async function recommend(
  context: BenchContext,
  suite: Suite,
  options: RecommendOptions,
): Promise<Recommendation> {
  if (suite.profiles?.length) return await recommendByPrediction(context, suite, options);
  if (suite.scenes) return await recommendOnScene(context, suite, options);
  const { goal, size, all } = options;
  const candidates: Candidate[] = [];
  for (const filter of suite.filters) {
    // The user's own filters are always measured, so that the answer says where they stand.
    const isExempt = all || filter.plugin !== undefined;
    const predictedMs = isExempt ? undefined : await predictFrameMs(context, suite, filter, size);
    candidates.push({ filter, predictedMs });
  }
  const { results, untried } = await measureCheapestFirst(context, suite, candidates, options);

  const rows = summarise(results);
  const { ranking, nearest } = rank(rows, goal);
  const picks: RecommendedFilter[] = [];
  for (const row of nearest ? [nearest] : ranking.slice(0, MAX_PICKS)) {
    picks.push(await describePick(context, suite, size, row));
  }
  return {
    ranking,
    nearest,
    picks,
    ...outOfRanking(rows),
    ruledOut: untried.map(({ filter }) => filter.id),
    results,
    float32Filterable: context.gpu.capabilities.float32Filterable,
  };
}

/** Measures every filter on the suite's scene, and ranks them. */
async function recommendOnScene(
  context: BenchContext,
  suite: Suite,
  { goal, onProgress }: RecommendOptions,
): Promise<Recommendation> {
  const run = await planRun(context, { ...suite, varyingMode: sharedMode(suite) });
  const results = await run.measure(onProgress);
  const [scene] = sceneRivals(results);
  if (!scene) throw new InputError("None of these filters takes a blur map.");
  const { ranking, nearest } = rank(scene.rows, goal);
  const picked = nearest ? [nearest] : ranking.slice(0, MAX_PICKS);
  return {
    ranking,
    nearest,
    picks: picked.map((row) => ({ ...row, exportable: false })),
    ...outOfRanking(scene.rows),
    scene,
    ruledOut: [],
    results,
    float32Filterable: context.gpu.capabilities.float32Filterable,
  };
}

/** Ranks the filters by their times on the suite's profiles. */
async function recommendByPrediction(
  context: BenchContext,
  suite: Suite,
  options: RecommendOptions,
): Promise<Recommendation> {
  const { results, rows, ruledOut, scene, ...found } = suite.scenes
    ? await searchSceneByPrediction(context, { ...suite, varyingMode: sharedMode(suite) }, options)
    : await searchByPrediction(context, suite, options);
  const picks: PredictedAdvice["picks"] = [];
  for (const row of found.nearest ? [found.nearest] : found.ranking.slice(0, MAX_PICKS)) {
    picks.push(
      scene ? { ...row, exportable: false } : await describePick(context, suite, options.size, row),
    );
  }
  return {
    ranking: [],
    picks: [],
    predicted: { ...found, profiles: suite.profiles!, picks },
    unmeasured: rows.filter(({ status }) => status !== "ok"),
    unranked: rows.filter((row) => row.unranked),
    scene,
    ruledOut,
    results,
    float32Filterable: context.gpu.capabilities.float32Filterable,
  };
}

/** Rivals need one reference: the mode that was asked for, or else the one that plug-ins declare. */
function sharedMode({ varyingMode, filters }: Suite): Suite["varyingMode"] {
  if (varyingMode) return varyingMode;
  const declared = unique(filters.flatMap(({ plugin, varying }) => (plugin && varying) ?? []));
  if (declared.length <= 1) return declared[0];
  throw new InputError("Some of your filters spread and some gather. Choose with --varying.");
}

/** The rows that lack a figure that they should have, and those that are no rivals. */
function outOfRanking(rows: SummaryRow[]): Pick<Recommendation, "unmeasured" | "unranked"> {
  return {
    unmeasured: rows.filter((row) => row.unranked ? row.status !== "ok" : !isMeasured(row)),
    unranked: rows.filter((row) => row.unranked),
  };
}

/**
 * Measures in rounds. The cheap filters go first, and costlier ones join until none that is left
 * could beat the best. Each filter is scored once, but all are timed afresh against one another.
 */
async function measureCheapestFirst(
  context: BenchContext,
  suite: Suite,
  candidates: Candidate[],
  { goal, size, onProgress }: RecommendOptions,
): Promise<{ results: Results; untried: Candidate[] }> {
  const references = new ReferenceStore();
  async function measure(part: Suite, { qualityOnly }: RunOptions = {}): Promise<Results> {
    const run = await planRun(context, part, { qualityOnly, timedSize: size, references });
    return await run.measure(onProgress);
  }

  const contenders: Filter[] = [];
  const quality: QualityCase[] = [];
  let untried = candidates;
  let limitMs = firstLimitMs(candidates, goal);
  let results: Results | undefined;
  while (true) {
    const joining = untried.filter((each) => isWithin(each, limitMs)).map(({ filter }) => filter);
    if (results && joining.length === 0) return { results, untried };
    untried = untried.filter((each) => !isWithin(each, limitMs));
    contenders.push(...joining);

    const scored = await measure({ ...suite, filters: joining }, { qualityOnly: true });
    quality.push(...scored.quality);
    const nextCheapestMs = cheapestMs(untried);
    // Timing is put off until some filter is good enough to win, or none is left to try.
    if (nextCheapestMs < Infinity && !isAnyGoodEnough({ ...scored, quality }, goal)) {
      limitMs = RULE_OUT_FACTOR * nextCheapestMs;
      continue;
    }

    const timed = await measure({ ...suite, filters: contenders, images: [] });
    results = { ...timed, quality };
    if ("minPsnr" in goal) {
      const [best] = rank(summarise(results), goal).ranking;
      limitMs = RULE_OUT_FACTOR * (best?.timeMs.median ?? nextCheapestMs);
    }
  }
}

/** The longest predicted time that lets a filter into the first round. */
function firstLimitMs(candidates: Candidate[], goal: Goal): number {
  const ranked = candidates.filter(({ filter }) => filter.ranked !== false);
  const goalMs = "maxMs" in goal ? goal.maxMs : 0;
  return RULE_OUT_FACTOR * Math.max(cheapestMs(ranked), goalMs);
}

/** The least predicted time, or infinity if none is known. */
function cheapestMs(candidates: Candidate[]): number {
  return Math.min(...candidates.map(({ predictedMs }) => predictedMs ?? Infinity));
}

function isWithin({ predictedMs }: Candidate, limitMs: number): boolean {
  return predictedMs === undefined || predictedMs <= limitMs;
}

/** Whether some ranked filter reaches the goal's PSNR. A goal of time asks for none. */
function isAnyGoodEnough(results: Results, goal: Goal): boolean {
  if ("maxMs" in goal) return true;
  return summarise(results).some(({ ranked, worstPsnr }) =>
    ranked && worstPsnr !== undefined && worstPsnr >= goal.minPsnr
  );
}

/** A filter's predicted time for a frame, or nothing if it cannot be planned or counted. */
async function predictFrameMs(
  context: BenchContext,
  suite: Suite,
  filter: Filter,
  size: Size,
): Promise<number | undefined> {
  const settings = { ...size, ...blursOf(suite, suite.sigmas)[0]! };
  try {
    return await context.predictMs(planAsShipped(context.gpu, filter, settings, suite.shape));
  } catch {
    return undefined;
  }
}

/** A row with its artefacts, and whether it can be exported. */
async function describePick<Row extends SummaryRow>(
  context: BenchContext,
  suite: Suite,
  size: Size,
  row: Row,
): Promise<Row & PickDetails> {
  const filter = suite.filters.find(({ id }) => id === row.filter)!;
  const blur = { ...settingsOf(row, "blur"), border: row.border ?? "mirror" };
  const plan = planAsShipped(context.gpu, filter, { ...size, ...blur }, suite.shape);
  const pick = { ...row, exportable: isTapPlan(plan) };
  if (suite.shape) return { ...pick, notInspected: "artefacts are measured for the Gaussian only" };
  const entry = await inspectFilter(context, filter, blur, suite.budgetMs);
  return entry.status === "ok"
    ? { ...pick, artefacts: artefactsSchema.parse(entry) }
    : { ...pick, notInspected: entry.reason };
}
