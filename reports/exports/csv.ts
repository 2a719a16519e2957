/**
 * Results as CSV (RFC 4180). It imports no package, so that a browser can run it.
 *
 * @module
 */
import { settingsWith } from "../../bench/results/case.ts";
import type {
  ArtefactCase,
  Environment,
  QualityCase,
  Results,
  TimingCase,
} from "../../bench/results/results.ts";

/** Numbers are written as they are. Strings are always text, even `"-1"`. */
export type Cell = string | number | boolean | null | undefined;

type Entry = Partial<QualityCase & TimingCase & ArtefactCase> & { kind: string };
type Columns = Record<string, (entry: Entry, environment: Environment) => Cell>;

const KINDS = ["quality", "timing", "sceneQuality", "sceneTiming", "artefacts"] as const;

/** A row's kind says whether σ varies. */
const SETTING_COLUMNS = settingsWith().filter(([name]) => name !== "varying").map((
  [name],
) => [name, (entry: Entry): Cell => entry[name]]);
/** Later settings go after the figures, so that no column moves. */
const LEADING_SETTINGS = 7;
const TRAILING: Columns = Object.fromEntries(SETTING_COLUMNS.slice(LEADING_SETTINGS));

const IDENTITY: Columns = {
  adapter: (_, { adapter: { description, vendor, architecture, device } }) =>
    description || [vendor, architecture, device].filter(Boolean).join(" "),
  software: (_, { software }) => software,
  commit: (_, { commit }) => commit,
  date: (_, { date }) => date,
  kind: (entry) => entry.kind,
  filter: (entry) => entry.filter,
  family: (entry) => entry.family,
  image: (entry) => entry.image ?? entry.scene,
  ...Object.fromEntries(SETTING_COLUMNS.slice(0, LEADING_SETTINGS)),
  status: (entry) => entry.status,
  reason: (entry) => entry.reason,
};

const FIGURES: Columns = {
  psnr_db: (entry) => entry.psnr,
  ssim: (entry) => entry.ssim,
  max_error: (entry) => entry.maxError,
  time_ms: (entry) => entry.timeMs?.median,
  time_low_ms: (entry) => entry.timeMs?.low,
  time_high_ms: (entry) => entry.timeMs?.high,
  timer: (entry) => entry.timer,
  passes: (entry) => entry.work?.passes,
  samples_per_pixel: (entry) => entry.work?.samplesPerPixel,
  texels_written: (entry) => entry.work?.texelsWritten,
  invocations: (entry) => entry.work?.invocations,
  own_shape_psnr_db: (entry) => entry.ownShapePsnr,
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
  interior_psnr_db: (entry) => entry.interiorPsnr,
  ceiling_psnr_db: (entry) => entry.ceilingPsnr,
  bytes_read: (entry) => entry.work?.bytesRead,
  bytes_written: (entry) => entry.work?.bytesWritten,
};

/** A header, then a row for each case of each run. A case that is not ok has no figures. */
export function resultsCsv(
  runs: readonly Pick<Results, "environment" | (typeof KINDS)[number]>[],
): string {
  const rows = runs.flatMap((run) =>
    KINDS.flatMap((kind) =>
      (run[kind] ?? []).map((stored) => {
        const entry: Entry = { ...stored, kind };
        const cells = (columns: Columns): Cell[] =>
          Object.values(columns).map((read) => read(entry, run.environment));
        return [
          ...cells(IDENTITY),
          ...cells(FIGURES).map((x) => entry.status === "ok" ? x : null),
          ...cells(TRAILING),
        ];
      })
    )
  );
  return toCsv([Object.keys({ ...IDENTITY, ...FIGURES, ...TRAILING }), ...rows]);
}

/** Any table as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(field).join(",")}\r\n`).join("");
}

function field(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  // Some locales split on semicolons or tabs, and then a cell can start in the middle of a field.
  const text = cell.replace(
    /(?<=^|[;\t\r\n])(?=[^\S\t\r\n]*"*[=+\-@＝＋－＠])|^(?=[\t\r\n])/g,
    "'",
  );
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
