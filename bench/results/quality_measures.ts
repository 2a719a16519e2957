/**
 * The measures of an output's quality. The results schema, summaries, tables, CSV, exports, history
 * and the gate all follow from {@linkcode QUALITY_MEASURES}. Pages run this too, so it imports no
 * package.
 *
 * @module
 */
import { formatDb, formatError, formatSimilarity } from "./score_formats.ts";

/** Which way a figure improves. */
export type Direction = "bigger" | "smaller";

/** One way to score an output against its reference. It appears only in the views that it names. */
export interface QualityMeasure {
  /** Its name as a heading, with no unit. */
  title: string;
  /** What the results schema says of it. */
  description?: string;
  unit: string;
  better: Direction;
  /** How the scores of several images become one. */
  pooling: "mean" | "worst";
  /** Whether it is pooled over just the images that have it. Otherwise every image must have it. */
  onSomeImages?: boolean;
  /** Writes a score for a table, with no unit. */
  format: (score: number) => string;
  /** Whether a table leaves its column out when no row has a score. */
  optional?: boolean;
  csvColumn: string;
  /** Services key their histories on this name, so changing it orphans their data. */
  exportName?: string;
  /** Its column in the terminal, and what the legend says of that. */
  terminal?: { heading: string; legend?: string };
  /** Its column in the report as the page's address names it, and what the Method section says. */
  report?: { column: string; method?: string };
  /** Its series in a history. Any change that shows in these decimals is a step. */
  history?: { decimals: number };
  /** Its check in a gate. The policy's `qualityTolerance` and `minPsnr` apply, so the unit must be dB. */
  gate?: { decimals: number };
}

/** What every kind of PSNR has in common. */
const DECIBELS = { unit: "dB", better: "bigger", pooling: "mean", format: formatDb } as const;

const MEASURES = {
  psnr: {
    ...DECIBELS,
    title: "PSNR",
    csvColumn: "psnr_db",
    exportName: "psnr",
    terminal: { heading: "PSNR" },
    report: { column: "psnr" },
    history: { decimals: 3 },
    gate: { decimals: 2 },
  },
  alphaPsnr: {
    ...DECIBELS,
    title: "Alpha PSNR",
    description: "Of alpha alone, where the image's alpha varies",
    onSomeImages: true,
    optional: true,
    csvColumn: "alpha_psnr_db",
    exportName: "alpha-psnr",
    terminal: {
      heading: "alpha",
      legend:
        "PSNR of alpha, on the images whose alpha varies. Other scores take the worse of colour and alpha.",
    },
    report: {
      column: "alpha",
      method: "“Alpha PSNR” is that of alpha alone, on the images whose alpha varies. " +
        "Such an image counts in a filter’s other scores with the worse of its colour and its alpha.",
    },
    history: { decimals: 3 },
    gate: { decimals: 2 },
  },
  ownShapePsnr: {
    ...DECIBELS,
    title: "Own shape",
    description: "Against the exact shape that the filter draws",
    optional: true,
    csvColumn: "own_shape_psnr_db",
    exportName: "own-shape-psnr",
    terminal: {
      heading: "own shape",
      legend: "PSNR against the exact shape that the filter draws, not the Gaussian.",
    },
    report: {
      column: "own-shape",
      method: "“Own shape” is the PSNR against the exact shape that a filter draws, at the same σ.",
    },
  },
  interiorPsnr: {
    ...DECIBELS,
    title: "Away from edges",
    description: "Over the pixels that are 4σ or more from every edge",
    optional: true,
    csvColumn: "interior_psnr_db",
    report: { column: "interior" },
  },
  ceilingPsnr: {
    ...DECIBELS,
    title: "Ceiling",
    description: "What the exact result scores, stored in the format",
    optional: true,
    csvColumn: "ceiling_psnr_db",
  },
  ssim: {
    title: "SSIM",
    unit: "SSIM",
    better: "bigger",
    pooling: "mean",
    format: formatSimilarity,
    csvColumn: "ssim",
    exportName: "ssim",
    terminal: { heading: "SSIM" },
    report: { column: "ssim" },
  },
  maxError: {
    title: "Max error",
    unit: "absolute error",
    better: "smaller",
    pooling: "worst",
    format: formatError,
    csvColumn: "max_error",
    exportName: "max-error",
    terminal: { heading: "max error" },
    report: { column: "max-error" },
  },
} satisfies Record<string, QualityMeasure>;

/** A quality measure's field in a results file. */
export type QualityName = keyof typeof MEASURES;

/** The scores of one case, or of several images pooled. One that was not measured is absent. */
export type QualityScores = Partial<Record<QualityName, number>>;

/**
 * Each quality measure, by its field in a results file. Tables show them in this order. A case's
 * `psnr` is of colour alone. Where it has an `alphaPsnr`, the rest are the worse of colour and alpha.
 */
export const QUALITY_MEASURES: Readonly<Record<QualityName, QualityMeasure>> = MEASURES;

/** The fields of the quality measures, in the order of the table. */
export const QUALITY_NAMES = Object.keys(MEASURES) as QualityName[];

/** The measure that every scored case has, and that ranks filters. */
export const MAIN_MEASURE = "psnr" satisfies QualityName;

/** The PSNR that a case reaches: the worse of colour's and, where it was scored, alpha's. */
export function reachedPsnr(scores: QualityScores & { psnr: number }): number;
export function reachedPsnr(scores: QualityScores): number | undefined;
export function reachedPsnr({ psnr, alphaPsnr = Infinity }: QualityScores): number | undefined {
  return psnr === undefined ? undefined : Math.min(psnr, alphaPsnr);
}

type View = "exportName" | "terminal" | "report" | "history" | "gate";

/** A measure that appears in a view, with its field's name. */
export type MeasureIn<V extends View> =
  & QualityMeasure
  & Required<Pick<QualityMeasure, V>>
  & { name: QualityName };

/** The measures that appear in a view, in the order of the table. */
export function measuresIn<V extends View>(view: V): MeasureIn<V>[] {
  return QUALITY_NAMES
    .map((name) => ({ name, ...QUALITY_MEASURES[name] }))
    .filter((measure): measure is MeasureIn<V> => measure[view] !== undefined);
}

/** Whether a measure is in decibels. The other units are ratios, which headings do not name. */
export function isInDecibels({ unit }: QualityMeasure): boolean {
  return unit === DECIBELS.unit;
}

/** A measure's title with its unit, such as `PSNR (dB)`. */
export function titleWithUnit(measure: QualityMeasure): string {
  return isInDecibels(measure) ? `${measure.title} (${measure.unit})` : measure.title;
}

/** A score to some decimals with its unit, such as `41.25 dB`. */
export function scoreWithUnit(measure: QualityMeasure, score: number, decimals: number): string {
  const digits = score.toFixed(decimals);
  return isInDecibels(measure) ? `${digits} ${measure.unit}` : digits;
}

/** How much better `after` is than `before`. It is negative where `after` is worse. */
export function improvement(better: Direction, before: number, after: number): number {
  return better === "bigger" ? after - before : before - after;
}

/** One score from each image's, or undefined where that would not compare with another filter's. */
export function pooledScore(
  { better, pooling, onSomeImages }: QualityMeasure,
  perImage: readonly (number | undefined)[],
): number | undefined {
  const scores = perImage.filter((score) => score !== undefined);
  if (scores.length === 0) return undefined;
  if (scores.length < perImage.length && !onSomeImages) return undefined;
  if (pooling === "mean") return scores.reduce((sum, score) => sum + score) / scores.length;
  return better === "bigger" ? Math.min(...scores) : Math.max(...scores);
}
