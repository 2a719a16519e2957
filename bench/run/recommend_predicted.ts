/**
 * Finds the filter to ship on other GPUs: quality is measured here, and time is predicted.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { InputError } from "../../support/errors.ts";
import type { BenchContext } from "../context.ts";
import { predictCases } from "../predict/predict.ts";
import type { Profile } from "../predict/profile.ts";
import {
  lacksRate,
  mayFit,
  type Predicted,
  type PredictedRanking,
  type PredictedRow,
  rankPredicted,
  timesMs,
} from "../predict/ranking.ts";
import { ReferenceStore } from "../reference/store.ts";
import type { Goal } from "../results/fastest.ts";
import type { Prediction, Results } from "../results/results.ts";
import { type SceneRivals, sceneRivals } from "../results/scene_rows.ts";
import { summarise, type SummaryRow } from "../results/summary.ts";
import type { OnProgress } from "./batch.ts";
import { planRun } from "./run.ts";
import type { Suite } from "./suite.ts";

/** A filter is not scored if it is predicted to take this many times the winner's time everywhere. */
export const UNSCORED_FACTOR = 3;

/** A ranking by predicted time, and what it rests on. */
export interface PredictedSearch extends PredictedRanking {
  /** The scores, with the profiles and every prediction. */
  results: Results;
  /** A row for each filter that was tried. One that lacks a score or a prediction says why. */
  rows: SummaryRow[];
  /** The ids of those that were not scored, because their predicted times cannot win. */
  ruledOut: string[];
  scene?: SceneRivals;
}

/** What to find. */
interface SearchOptions {
  goal: Goal;
  size: Size;
  all?: boolean;
  onProgress?: OnProgress;
}

/** Scores filters in rounds, the cheapest first, until none that is left could win. */
export async function searchByPrediction(
  context: BenchContext,
  suite: Suite,
  { goal, size, all, onProgress }: SearchOptions,
): Promise<PredictedSearch> {
  const profiles = suite.profiles!;
  const predictions = await predictCases(context, suite, [size], { onProgress });
  const predicted = predictedFilters(predictions);
  const references = new ReferenceStore();
  // The user's own filters are always scored, so that the answer says where they stand.
  const isExempt = ({ id, plugin }: Filter): boolean =>
    Boolean(all || plugin) || !predicted.has(id);
  let untried = suite.filters.filter((filter) => !isExempt(filter) && filter.ranked !== false)
    .map(({ id }) => predicted.get(id)!);
  let joining = suite.filters.filter((filter) => isExempt(filter));
  let results: Results | undefined;
  while (true) {
    const part = { ...suite, filters: joining };
    const run = await planRun(context, part, { qualityOnly: true, references });
    results = joinScores(results, await run.measure(onProgress));
    const rows = summarise(results);
    const found = rankPredicted(predictedRows(rows, predicted), goal, profiles);
    const next = nextToScore(untried, found, goal, profiles);
    if (next.length === 0) {
      return {
        ...found,
        results: { ...results, profiles, predictions },
        rows: withReasons(rows, predictions),
        ruledOut: untried.map(({ filter }) => filter),
      };
    }
    untried = untried.filter((each) => !next.includes(each));
    joining = suite.filters.filter(({ id }) => next.some(({ filter }) => filter === id));
  }
}

/** Scores every filter on the suite's one scene, and ranks them at the size that it has. */
export async function searchSceneByPrediction(
  context: BenchContext,
  suite: Suite,
  { goal, onProgress }: SearchOptions,
): Promise<PredictedSearch> {
  const profiles = suite.profiles!;
  const run = await planRun(context, suite, { qualityOnly: true });
  const results = await run.measure(onProgress);
  const [scene] = sceneRivals(results);
  if (!scene) throw new InputError("None of these filters takes a blur map.");
  const size = { width: scene.width, height: scene.height };
  const predictions = (await predictCases(context, suite, [size], { onProgress }))
    .filter(({ sigma }) => sigma === scene.sigma);
  return {
    ...rankPredicted(predictedRows(scene.rows, predictedFilters(predictions)), goal, profiles),
    results: { ...results, profiles, predictions },
    rows: withReasons(scene.rows, predictions),
    ruledOut: [],
    scene,
  };
}

/** The filters that have a time on every profile, by id. The predictions are of one blur and size. */
function predictedFilters(all: readonly Prediction[]): Map<string, Predicted> {
  const filters = new Map<string, Predicted>();
  for (const [filter, predictions] of Map.groupBy(all, ({ filter }) => filter)) {
    if (!predictions.every(hasTime)) continue;
    const predictedMs = Math.max(...predictions.map((each) => each.predictedMs));
    filters.set(filter, { filter, predictedMs, predictions });
  }
  return filters;
}

function hasTime(prediction: Prediction): prediction is Predicted["predictions"][number] {
  return prediction.predictedMs !== undefined;
}

/** The rows that have both scores and predicted times. */
function predictedRows(rows: SummaryRow[], predicted: Map<string, Predicted>): PredictedRow[] {
  return rows.flatMap((row) => {
    const { psnr, worstPsnr } = row;
    const times = predicted.get(row.filter);
    if (!times || psnr === undefined || worstPsnr === undefined) return [];
    return { ...row, ...times, psnr, worstPsnr, size: sizeName(times.predictions[0]!) };
  });
}

/** Rows, of which those that were scored but have no predicted time count as skipped. */
function withReasons(rows: SummaryRow[], predictions: readonly Prediction[]): SummaryRow[] {
  return rows.map((row) => {
    const missing = predictions.find((each) => each.filter === row.filter && !hasTime(each));
    if (!missing || row.status !== "ok") return row;
    return { ...row, status: "skipped", reason: `no predicted time: ${missing.reason}` };
  });
}

function joinScores(earlier: Results | undefined, later: Results): Results {
  if (!earlier) return later;
  return {
    ...later,
    filters: [...earlier.filters, ...later.filters],
    quality: [...earlier.quality, ...later.quality],
  };
}

/** The filters that could still change the answer, or the cheapest few while there is none. */
function nextToScore(
  untried: Predicted[],
  { ranking: [leader], nearest }: PredictedRanking,
  goal: Goal,
  profiles: readonly Profile[],
): Predicted[] {
  const [cheapest] = untried.toSorted((a, b) => a.predictedMs - b.predictedMs);
  if (!cheapest) return [];
  if ("maxMs" in goal) {
    const fitting = untried.filter((each) => mayFit(each, goal.maxMs, profiles));
    if (fitting.length > 0 || leader) return fitting;
    return nearest && nearest.predictedMs <= cheapest.predictedMs ? [] : [cheapest];
  }
  // A leader with only a lower bound gives way to any filter that has a full prediction.
  const mayGiveWay = leader && lacksRate(leader, profiles) &&
    untried.some((each) => !lacksRate(each, profiles));
  const paceMs = timesMs(leader && !mayGiveWay ? leader : cheapest);
  return untried.filter((each) =>
    timesMs(each).some((ms, index) => ms <= UNSCORED_FACTOR * paceMs[index]!)
  );
}
