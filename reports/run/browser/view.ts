import type { Profile } from "../../../bench/predict/profile.ts";
import { settingsWith } from "../../../bench/results/case.ts";
import {
  predictedSizes,
  type ShownResults,
  withPredictedTimes,
} from "../../../bench/results/predicted.ts";
import type { Results } from "../../../bench/results/results.ts";
import {
  imageNames,
  type MeasuredRow,
  type Measurements,
  paretoFront,
  type Selection,
  summarise,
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
  /** What makes the comparison at the selected σ uneven, if anything does. */
  caveats: string;
  /** The filters that the Pareto front is drawn from, such as "all families". */
  rivals: string;
}

/** Applies the values of the menus to the measurements. */
export function viewOf(results: Results, menus: FormData): View {
  const chosen = (name: string): string | undefined => String(menus.get(name) ?? "") || undefined;
  const image = chosen("image");
  const sigma = chosen("sigma");
  const selection: Selection = {
    images: image === undefined ? undefined : [image],
    family: chosen("family"),
    size: chosen("size"),
    ...Object.fromEntries(settingsWith("blur").map(([name]) => [name, chosen(name)])),
    sigma: undefined,
  };
  const predictedFor = results.profiles?.find(({ name }) => name === chosen("time"));
  if (predictedFor) {
    const sizes = predictedSizes(results, predictedFor);
    selection.size = sizes.find((size) => size === selection.size) ?? sizes[0];
  }
  const shown = predictedFor ? withPredictedTimes(results, predictedFor) : results;
  const selected = summarise(shown, selection);
  const sweep = selected.filter(({ sigmaY }) => sigmaY === undefined);
  const rows = selected.filter((row) => sigmaName(row) === sigma);
  const front = paretoFront(rows);
  const caveats = [float32Note(front.filter((row) => hasFloat32Advantage(row, rows)))];
  if (bordersDiffer(rows)) caveats.push(BORDERS_NOTE);
  return {
    rows,
    front,
    sweep,
    predictedFor,
    filters: results.filters,
    families: unique([...results.quality, ...results.timing].map((entry) => entry.family)),
    scope: {
      sigma: rows.length > 0 ? `σ is ${sigma} px.` : "Nothing was run for this selection.",
      time: timeScope(shown, selection),
      quality: qualityScope(results, selection, rows),
      caveats: caveats.join(" ").trim(),
      rivals: selection.family ? `the ${selection.family} family` : "all families",
    },
  };
}

function timeScope({ timing, predictedFor }: ShownResults, selection: Selection): string {
  if (timing.length === 0) return "This run has no times.";
  const frame = `at ${formatSize(selection.size ?? "")} in ${selection.format}`;
  if (!predictedFor) return `Time is ${frame}.`;
  return `Time is predicted for ${predictedFor.name} ${frame}. ${profileErrorNote(predictedFor)}`;
}

function qualityScope(results: Results, selection: Selection, rows: SummaryRow[]): string {
  if (results.quality.length === 0) return "This run has no quality scores.";
  const image = selection.images?.[0];
  const images = image ? `for ${image}` : `the mean of ${imageNames(results).length} images`;
  const shape = results.quality[0]!.shape;
  const against = shape ? `, against the exact ${shape}` : "";
  const sentences = [`PSNR is ${images} in ${selection.format}${against}.`];
  const ceiling = ceilingRow(rows)?.ceilingPsnr;
  if (ceiling !== undefined) {
    const pooling = image ? "" : "a mean of ";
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
