/**
 * What `recommend --profile` prints.
 *
 * @module
 */
import type { Profile } from "../../bench/predict/profile.ts";
import { isNearBudget, type PredictedRow, timesMs } from "../../bench/predict/ranking.ts";
import type { Goal } from "../../bench/results/fastest.ts";
import { rivalsKey, summarise } from "../../bench/results/summary.ts";
import type { PredictedAdvice, Recommendation } from "../../bench/run/recommend.ts";
import { UNSCORED_FACTOR } from "../../bench/run/recommend_predicted.ts";
import { adapterName } from "../../reports/page/environment.ts";
import { listed } from "../../reports/page/format.ts";
import { scoresRounding } from "../../reports/page/rounding.ts";
import {
  hasVisibleSteps,
  referenceVerb,
  STEPS_NOTE,
  stepsCell,
} from "../../reports/page/scenes.ts";
import { float32Note, hasFloat32Advantage } from "../../reports/page/scores.ts";
import { formatPredicted, lowerBoundNotes, predictedLabel } from "./prediction.ts";
import { type Choice, howToExport, picksTable } from "./recommendation.ts";
import { oneLine, type Row, styled } from "./terminal.ts";
import { undeclaredParagraph, unrankedParagraph } from "./unranked.ts";

/** The filter to ship on some profiles' GPUs, and what the predictions leave in doubt. */
export function predictedAdvice(
  goal: Goal,
  recommendation: Recommendation & { predicted: PredictedAdvice },
  picks: Choice<PredictedRow>[],
): string {
  const { results, predicted, scene } = recommendation;
  const { profiles } = predicted;
  const warnings = undeclaredParagraph(results.filters);
  const closing = [
    unrankedParagraph(recommendation.unranked),
    notes(goal, recommendation, picks).map(oneLine).join("\n"),
  ];
  const [first] = picks;
  if (!first) {
    return [warnings, "No filter could be ranked.", ...closing].filter(Boolean).join("\n\n");
  }

  const rows = profiles.map(({ name }, index): Row => ({
    cells: [
      `Predicted ms, ${name}`,
      ...picks.map(({ predictions }) => formatPredicted(predictions[index]!)),
    ],
  }));
  if (scene) rows.push({ cells: ["Steps between levels", ...picks.map(stepsCell)] });
  const conditions = rivalsKey(first) + (scene ? `. The reference ${referenceVerb(scene)}.` : "");
  return [
    warnings,
    `${styled("bold", oneLine(headline(goal, recommendation, first)))}\n${oneLine(conditions)}`,
    picksTable(picks, rows, results),
    [
      ...profiles.map(predictedLabel),
      ...lowerBoundNotes(picks.flatMap(({ predictions }) => predictions)),
      ...doubts(goal, predicted, first),
    ].map(oneLine).join("\n"),
    scene && picks.some(hasVisibleSteps) && STEPS_NOTE,
    hasFloat32Advantage(first, scene?.rows ?? summarise(results)) && oneLine(float32Note([first])),
    (!scene || first.exportCommand) && howToExport(first),
    ...closing,
  ].filter(Boolean).join("\n\n");
}

function headline(
  goal: Goal,
  { predicted: { profiles, nearest, onlyBounded }, scene }: Recommendation & {
    predicted: PredictedAdvice;
  },
  { filter, predictions }: PredictedRow,
): string {
  const gpus = `${profiles.length > 1 ? "all of " : ""}${listed(profiles.map(({ name }) => name))}`;
  const isBound = predictions.some(({ lowerBound }) => lowerBound);
  const among = onlyBounded.length > 0 ? ", of those with a full prediction" : "";
  if ("minPsnr" in goal) {
    const aim = `reaches ${goal.minPsnr} dB on ${scene?.scene ?? "every image"}`;
    if (nearest) return `No filter ${aim}. The nearest is ${filter}.`;
    const merit = profiles.length > 1 ? "stay nearest the fastest" : "be the fastest";
    const claim =
      `${filter}: it ${aim}, and is predicted to ${merit} such filter on ${gpus}${among}`;
    return isBound ? `Try ${claim}. That rests on a lower bound.` : `Use ${claim}.`;
  }
  const aim = `at most ${goal.maxMs} ms on ${gpus}${scene ? `, for ${scene.scene}` : ""}`;
  if (nearest) return `No filter is predicted to take ${aim}. The nearest is ${filter}.`;
  return isBound
    ? `Try ${filter}: the best filter whose predicted lower bound is ${aim}. It may take longer.`
    : `Use ${filter}: the best filter that is predicted to take ${aim}${among}.`;
}

/** Which rivals, and what part of the goal, the predictions do not settle. */
function doubts(goal: Goal, predicted: PredictedAdvice, first: PredictedRow): string[] {
  const { profiles, ranking, tooCloseToCall, onlyBounded, nearest } = predicted;
  const lines: string[] = [];
  if ("maxMs" in goal && !nearest) {
    const isTight = (profile: Profile, index: number): boolean =>
      isNearBudget(timesMs(first)[index]!, goal.maxMs, profile);
    const tight = profiles.filter(isTight).map(({ name }) => name);
    if (tight.length > 0) {
      lines.push(`Too close to call: ${first.filter} may be over the budget on ${listed(tight)}.`);
    }
  }
  if (tooCloseToCall.length > 0) {
    const may = "maxMs" in goal ? "may fit the budget too" : "may be as fast";
    lines.push(`Too close to call: ${listed(tooCloseToCall)} ${may}, within the error.`);
  }
  for (const { filter, predictions } of ranking.filter((row) => onlyBounded.includes(row.filter))) {
    const times = predictions.map((each) => `${formatPredicted(each)} ms on ${each.profile}`);
    lines.push(`${filter} may be the better choice, but has only a lower bound: ${listed(times)}.`);
  }
  return lines;
}

/** What was not ranked, and what the scores were measured on. */
function notes(
  goal: Goal,
  { results: { environment }, unmeasured, ruledOut }: Recommendation,
  picks: Choice<PredictedRow>[],
): string[] {
  const lines = unmeasured.map(({ filter, status, reason }) => `${filter} ${status}: ${reason}`);
  for (const { filter, notInspected } of picks) {
    if (notInspected) lines.push(`${filter}: ${notInspected}`);
  }
  if (ruledOut.length > 0) {
    const limit = "maxMs" in goal ? "the budget" : `${UNSCORED_FACTOR} times the winner's`;
    lines.push(
      `Not scored, since their predicted times are over ${limit}: ${listed(ruledOut)}. ` +
        "--all scores them.",
    );
  }
  const rounding = scoresRounding(picks[0] ?? {}, environment);
  if (rounding) lines.push(rounding);
  return [...lines, `Quality was measured on ${adapterName(environment)}. Nothing was timed.`];
}
