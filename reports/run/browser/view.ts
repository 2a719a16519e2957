import type { Profile } from "../../../bench/predict/profile.ts";
import type { Results } from "../../../bench/results/results.ts";
import {
  imageNames,
  type MeasuredRow,
  type Measurements,
  paretoFront,
  type SummaryRow,
} from "../../../bench/results/summary.ts";
import { sigmaName } from "../../../image/sigma.ts";
import { unique } from "../../../support/numbers.ts";
import { formatDb, formatSize } from "../../page/format.ts";
import { profileErrorNote } from "../../page/predictions.ts";
import { scoresRounding } from "../../page/rounding.ts";
import {
  BORDERS_NOTE,
  bordersDiffer,
  ceilingRow,
  float32Note,
  hasFloat32Advantage,
} from "../../page/scores.ts";
import { type Choice, choiceFrom } from "../choice.ts";
import {
  chosenProfile,
  type ChosenRun,
  chosenRun,
  inChosenFamily,
  psnrRule,
} from "../chosen_rows.ts";

const OTHER_SCORES_NOTE = "SSIM, and any PSNR of alpha or of an own shape, are means.";

/** What the menus select, ready to draw. */
export interface View {
  /** The rows at the selected σ. */
  rows: SummaryRow[];
  /** Those of `rows` that are on their Pareto front. */
  front: MeasuredRow[];
  /** The rows at every σ that is the same both ways. */
  sweep: SummaryRow[];
  /** Every family of the run, selected or not, so that colours stay put. */
  families: string[];
  filters: Measurements["filters"];
  /** The filters that came from the user. */
  ownIds: readonly string[];
  scope: Scope;
  /** The profile that predicted the rows' times, if they were not measured. */
  predictedFor?: Profile;
}

/** The conditions of a view in words, for captions. */
export interface Scope {
  /** A sentence that gives σ. */
  sigma: string;
  /** A sentence on how times were taken. */
  time: string;
  /** Sentences on how PSNR was scored. */
  quality: string;
  /** How the table's other scores are pooled, where that is not as PSNR is. */
  otherScores: string;
  /** What makes the comparison at the selected σ uneven, if anything does. */
  caveats: string;
  /** The filters that the Pareto front is drawn from, such as "all families". */
  rivals: string;
}

/** Applies the values of the menus to the measurements. */
export function viewOf(results: Results, menus: FormData, ownIds: readonly string[] = []): View {
  const choice = choiceFrom(menus);
  const { sigma, family } = choice;
  const predictedFor = chosenProfile(results, choice);
  const run = chosenRun(results, choice, predictedFor);
  const selected = inChosenFamily(run.groups.flat(), choice);
  const sweep = selected.filter(({ sigmaY }) => sigmaY === undefined);
  const rows = selected.filter((row) => sigmaName(row) === sigma);
  const front = paretoFront(rows);
  const caveats = [float32Note(front.filter((row) => hasFloat32Advantage(row, rows)))];
  if (bordersDiffer(rows)) caveats.push(BORDERS_NOTE);
  const isWorstOfSeveral = !choice.pooling && imageNames(run.results).length > 1;
  return {
    rows,
    front,
    sweep,
    predictedFor,
    ownIds,
    filters: results.filters,
    families: unique([...results.quality, ...results.timing].map((entry) => entry.family)),
    scope: {
      sigma: rows.length > 0 ? `σ is ${sigma} px.` : "Nothing was run for this selection.",
      time: timeScope(run, choice),
      quality: qualityScope(results, choice, rows),
      otherScores: isWorstOfSeveral ? OTHER_SCORES_NOTE : "",
      caveats: caveats.join(" ").trim(),
      rivals: family ? `the ${family} family` : "all families",
    },
  };
}

function timeScope({ results: { timing, predictedFor }, size }: ChosenRun, choice: Choice): string {
  if (timing.length === 0) return "Nothing was timed with these settings.";
  const frame = `at ${formatSize(size ?? "")} in ${choice.format}`;
  if (!predictedFor) return `Time is ${frame}.`;
  return `Time is predicted for ${predictedFor.name} ${frame}. ${profileErrorNote(predictedFor)}`;
}

function qualityScope(results: Results, choice: Choice, rows: SummaryRow[]): string {
  if (results.quality.length === 0) return "This run has no quality scores.";
  const shape = results.quality[0]!.shape;
  const against = shape ? `, against the exact ${shape}` : "";
  const sentences = [`PSNR is ${psnrRule(results, choice)}, in ${choice.format}${against}.`];
  const ceiling = ceilingRow(rows)?.ceilingPsnr;
  if (ceiling !== undefined) {
    const pooling = choice.pooling === "mean" ? "a mean of " : "";
    sentences.push(
      `The exact result, stored in that format, scores ${pooling}${formatDb(ceiling)} dB.`,
    );
  }
  if (rows.some(({ alphaPsnr }) => alphaPsnr !== undefined)) {
    sentences.push("An image counts with the worse of its colour and its alpha.");
  }
  sentences.push(scoresRounding(rows[0] ?? {}, results.environment));
  return sentences.join(" ").trim();
}
