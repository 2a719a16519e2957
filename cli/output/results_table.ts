import { LEFT_OUT } from "../../bench/results/outcome.ts";
import type { Environment, Results } from "../../bench/results/results.ts";
import {
  imageNames,
  paretoFront,
  rivalsKey,
  summarise,
  type SummaryRow,
} from "../../bench/results/summary.ts";
import { adapterName } from "../../reports/page/environment.ts";
import {
  counted,
  formatDb,
  formatError,
  formatInterval,
  formatPsnrOf,
  formatSsim,
  parameterLines,
} from "../../reports/page/format.ts";
import { sceneTables } from "../../reports/run/scene_tables.ts";
import { formatMs } from "../../support/numbers.ts";
import { oneLine, type Row, styled, table } from "./terminal.ts";

/** The adapter, with a warning if it is not a GPU. */
export function adapterLine(
  { adapter, software }: Pick<Environment, "adapter" | "software">,
): string {
  return adapterName({ adapter }) +
    (software ? ": a software adapter, so these times do not predict a real GPU" : "");
}

/** A table for each σ and size, fastest first. */
export function resultsTable(results: Results): string {
  const rows = summarise(results);
  const front = new Set<SummaryRow>(paretoFront(rows));
  const groups = Map.groupBy(rows, rivalsKey);
  const ownShapes = rows.some((row) => row.ownShapePsnr !== undefined);
  const header = [
    "",
    "filter",
    "ms",
    "95% interval",
    "PSNR",
    ...ownShapes ? ["own shape"] : [],
    "SSIM",
    "max error",
    "passes",
    "reads/px",
    "",
  ];
  const tables = [...groups].map(([title, group]) => {
    const timeOf = (row: SummaryRow): number => row.timeMs?.median ?? Number.MAX_VALUE;
    const lines = group.sort((a, b) => timeOf(a) - timeOf(b)).map((row) =>
      lineOf(row, front.has(row), ownShapes)
    );
    return `${styled("bold", title)}\n${
      table(header, `ll${"r".repeat(header.length - 3)}l`, lines)
    }`;
  });
  const images = counted(imageNames(results).length, "image");
  const legend =
    `* nothing is both faster and better. PSNR (dB) and SSIM are means over ${images}.` +
    (ownShapes
      ? "\nown shape: PSNR against the exact shape that the filter draws, not the Gaussian."
      : "");
  return [...tables, ...scenesTable(results), [...parameterNotes(results), legend].join("\n")].join(
    "\n\n",
  );
}

function scenesTable(results: Results): string[] {
  return sceneTables(results).map(({ title, header, rows, notApplicable }) =>
    [
      styled("bold", title),
      table(header, `l${"r".repeat(header.length - 1)}`, rows.map((cells) => ({ cells }))),
      ...notApplicable.length > 0 ? [`Not applicable: ${oneLine(notApplicable.join(", "))}`] : [],
    ].join("\n")
  );
}

function lineOf(row: SummaryRow, onFront: boolean, ownShapes: boolean): Row {
  const shown = <T>(value: T | undefined, format: (value: T) => string): string =>
    value === undefined ? "-" : format(value);
  return {
    style: row.status === "failed" ? "red" : onFront ? "green" : undefined,
    cells: [
      onFront ? "*" : "",
      row.ownBorder ? `${row.filter} (${row.border})` : row.filter,
      shown(row.timeMs?.median, formatMs),
      shown(row.timeMs, formatInterval),
      formatPsnrOf(row) ?? "-",
      ...ownShapes ? [shown(row.ownShapePsnr, formatDb)] : [],
      shown(row.ssim, formatSsim),
      shown(row.maxError, formatError),
      shown(row.work?.passes, String),
      shown(row.work?.samplesPerPixel, (samples) => samples.toFixed(1)),
      noteOf(row),
    ],
  };
}

function noteOf({ status, reason, tooSlow, onlyOn, timeMs }: SummaryRow): string {
  if (reason === undefined || (onlyOn && timeMs)) return "";
  if (status !== "skipped" || !tooSlow) return `${status}: ${reason}`;
  return reason.includes(LEFT_OUT.reason)
    ? "left out of the default suite"
    : "skipped: over --budget";
}

/** What each filter's own parameter came to, or only those of some filters. */
export function parameterNotes({ quality }: Results, only?: readonly string[]): string[] {
  return [...parameterLines(quality)].filter(([id]) => only?.includes(id) ?? true).map((
    [id, line],
  ) => oneLine(`${id}: ${line}.`));
}
