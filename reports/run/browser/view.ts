import { settingsWith } from "../../../bench/results/case.ts";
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
}

/** The conditions of a view in words, for captions. */
export interface Scope {
  /** A sentence that gives σ. */
  sigma: string;
  /** A sentence on how times were taken. */
  time: string;
  /** One or two sentences on how PSNR was scored. */
  quality: string;
  /** The filters that the Pareto front is drawn from, such as "all families". */
  rivals: string;
}

/** Applies the values of the menus to the measurements. */
export function viewOf(results: Measurements, menus: FormData): View {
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
  const selected = summarise(results, selection);
  const sweep = selected.filter(({ sigmaY }) => sigmaY === undefined);
  const rows = selected.filter((row) => sigmaName(row) === sigma);
  const size = formatSize(selection.size ?? "");
  return {
    rows,
    front: paretoFront(rows),
    sweep,
    filters: results.filters,
    families: unique([...results.quality, ...results.timing].map((entry) => entry.family)),
    scope: {
      sigma: rows.length > 0 ? `σ is ${sigma} px.` : "Nothing was run for this selection.",
      time: results.timing.length > 0
        ? `Time is at ${size} in ${selection.format}.`
        : "This run has no times.",
      quality: qualityScope(results, selection, rows),
      rivals: selection.family ? `the ${selection.family} family` : "all families",
    },
  };
}

function qualityScope(results: Measurements, selection: Selection, rows: SummaryRow[]): string {
  if (results.quality.length === 0) return "This run has no quality scores.";
  const image = selection.images?.[0];
  const images = image ? `for ${image}` : `the mean of ${imageNames(results).length} images`;
  const shape = results.quality[0]!.shape;
  const against = shape ? `, against the exact ${shape}` : "";
  const scoring = `PSNR is ${images} in ${selection.format}${against}.`;
  const ceiling = rows.find((row) => !row.ownBorder && row.ceilingPsnr)?.ceilingPsnr;
  if (!ceiling) return scoring;
  return `${scoring} The exact result, stored in that format, scores ${formatDb(ceiling)} dB.`;
}
