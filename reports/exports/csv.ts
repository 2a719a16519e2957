/**
 * Results as CSV (RFC 4180). It imports no package, so that a browser can run it.
 *
 * @module
 */
import { settingsWith } from "../../bench/results/case.ts";
import { QUALITY_MEASURES, QUALITY_NAMES } from "../../bench/results/quality_measures.ts";
import type {
  ArtefactCase,
  Environment,
  FilterInfo,
  QualityCase,
  Results,
  TimingCase,
} from "../../bench/results/results.ts";
import { WORK_MEASURES, WORK_NAMES } from "../../bench/results/work_measures.ts";
import { unique } from "../../support/numbers.ts";
import { isOneFrame } from "../page/format.ts";

/** Numbers are written as they are. Strings are always text, even `"-1"`. */
export type Cell = string | number | boolean | null | undefined;

type Entry = Partial<QualityCase & TimingCase & ArtefactCase> & { kind: string; info?: FilterInfo };
type Columns = Record<string, (entry: Entry, environment: Environment) => Cell>;

const KINDS = [
  "quality",
  "timing",
  "sceneQuality",
  "sceneTiming",
  "artefacts",
  "sceneArtefacts",
] as const;

/** A row's kind says whether σ varies, so that setting has no column. */
const SETTING_COLUMNS: Columns = Object.fromEntries(
  settingsWith()
    .filter(([name]) => name !== "varying")
    .map(([name]) => [name, (entry: Entry) => entry[name]]),
);

const QUALITY_COLUMNS: Columns = Object.fromEntries(
  QUALITY_NAMES.map((name) => [QUALITY_MEASURES[name].csvColumn, (entry: Entry) => entry[name]]),
);

const WORK_COLUMNS: Columns = Object.fromEntries(
  WORK_NAMES.map((name) => [WORK_MEASURES[name].column, (entry: Entry) => entry.work?.[name]]),
);

/** The columns that say what a case is, and whether it ran. */
const IDENTITY: Columns = {
  adapter: (_, { adapter: { description, vendor, architecture, device } }) =>
    description || [vendor, architecture, device].filter(Boolean).join(" "),
  software: (_, { software }) => software,
  commit: (_, { commit }) => commit,
  date: (_, { date }) => date,
  adapter_rounding: (_, { rounding }) => rounding,
  kind: (entry) => entry.kind,
  filter: (entry) => entry.filter,
  family: (entry) => entry.family,
  image: (entry) => entry.image ?? entry.scene,
  ...SETTING_COLUMNS,
  status: (entry) => entry.status,
  reason: (entry) => entry.reason,
  region: ({ region }) => region && [region.x, region.y, region.width, region.height].join(" "),
  own_ramp: (entry) => entry.ownRamp,
  target: ({ info }) => info?.target,
  undeclared: ({ info }) => info?.undeclared?.kind,
};

/** The columns that only a case that is ok fills. */
const FIGURES: Columns = {
  ...QUALITY_COLUMNS,
  time_ms: (entry) => entry.timeMs?.median,
  time_low_ms: ({ timeMs }) => isOneFrame(timeMs) ? undefined : timeMs?.low,
  time_high_ms: ({ timeMs }) => isOneFrame(timeMs) ? undefined : timeMs?.high,
  timer: (entry) => entry.timer,
  measured_sigma: (entry) => entry.measuredSigma,
  centroid_shift_x: (entry) => entry.centroidShift?.[0],
  centroid_shift_y: (entry) => entry.centroidShift?.[1],
  gain: (entry) => entry.gain,
  border_error: (entry) => entry.borderError,
  anisotropy: (entry) => entry.anisotropy,
  epsilon: (entry) => entry.epsilon,
  epsilon0: (entry) => entry.epsilon0,
  flicker: (entry) => entry.flicker,
  popping: (entry) => entry.popping,
  banding: (entry) => entry.banding,
  alpha_leak: (entry) => entry.alphaLeak,
  nan_footprint: (entry) => entry.nanFootprint,
  color_drift: (entry) => entry.colorDrift,
  time_samples: (entry) => entry.timeMs?.samples.length,
  intermediate_formats: ({ intermediateFormats: formats }) =>
    formats && (formats.join(" ") || "none"),
  negative_light: (entry) => entry.negativeLight,
  outside_change: (entry) => entry.outsideChange,
  level_steps: (entry) => entry.levelSteps,
  edge_flicker: (entry) => entry.edgeFlicker,
  point_flicker: (entry) => entry.pointFlicker,
  ...WORK_COLUMNS,
};

const COLUMNS: Columns = { ...IDENTITY, ...FIGURES };

/** Scripts may read these columns by position. A column that is not listed comes after them all. */
const FIXED_ORDER = [
  "adapter,software,commit,date,kind,filter,family,image",
  "width,height,sigma,format,truncate,linear,shape,status,reason",
  "psnr_db,ssim,max_error,time_ms,time_low_ms,time_high_ms,timer",
  "passes,samples_per_pixel,texels_written,invocations,own_shape_psnr_db",
  "measured_sigma,centroid_shift_x,centroid_shift_y,gain,border_error,anisotropy",
  "epsilon,epsilon0,flicker,popping,banding,alpha_leak,nan_footprint,color_drift",
  "interior_psnr_db,ceiling_psnr_db,bytes_read,bytes_written,sigmaY,border,intermediate",
].flatMap((names) => names.split(","));

const HEADER = unique([...FIXED_ORDER, ...Object.keys(COLUMNS)]);

/** A header, then a row for each case of each run. A case that is not ok has no figures. */
export function resultsCsv(
  runs: readonly Pick<Results, "environment" | "filters" | (typeof KINDS)[number]>[],
): string {
  const rows: Cell[][] = [HEADER];
  for (const run of runs) {
    for (const kind of KINDS) {
      for (const entry of run[kind] ?? []) {
        const info = run.filters.find(({ id }) => id === entry.filter);
        rows.push(rowOf({ ...entry, kind, info }, run.environment));
      }
    }
  }
  return toCsv(rows);
}

function rowOf(entry: Entry, environment: Environment): Cell[] {
  return HEADER.map((name) => {
    if (name in FIGURES && entry.status !== "ok") return null;
    return COLUMNS[name]!(entry, environment);
  });
}

/** Any table as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(field).join(",")}\r\n`).join("");
}

/** Where a cell can start: some locales split on semicolons or tabs, in the middle of a field. */
const CELL_START = /(?<=^|[;\t\r\n])/;
/** A formula's first sign, in ASCII or full width, after any spaces and quotes. */
const FORMULA_AHEAD = /(?=[^\S\t\r\n]*"*[=+\-@＝＋－＠])/;
const LEADING_CONTROL = /^(?=[\t\r\n])/;
const NEEDS_APOSTROPHE = new RegExp(
  `${CELL_START.source}${FORMULA_AHEAD.source}|${LEADING_CONTROL.source}`,
  "g",
);

function field(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = cell.replace(NEEDS_APOSTROPHE, "'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
