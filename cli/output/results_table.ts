import { LEFT_OUT } from "../../bench/results/outcome.ts";
import {
  MAIN_MEASURE,
  type MeasureIn,
  measuresIn,
  QUALITY_MEASURES,
  titleWithUnit,
} from "../../bench/results/quality_measures.ts";
import type { Environment, Results } from "../../bench/results/results.ts";
import {
  imageNames,
  paretoFront,
  rivalsKey,
  summarise,
  type SummaryRow,
} from "../../bench/results/summary.ts";
import { UNRANKED } from "../../bench/results/unranked.ts";
import { adapterName } from "../../reports/page/environment.ts";
import {
  counted,
  formatInterval,
  formatPsnrOf,
  formatTime,
  isOneFrame,
  ONE_FRAME_NOTE,
  parameterLines,
} from "../../reports/page/format.ts";
import {
  bordersDiffer,
  formatIntermediates,
  hasFloat32Advantage,
} from "../../reports/page/scores.ts";
import { sceneTables } from "../../reports/run/scene_tables.ts";
import { oneLine, type Row, styled, table } from "./terminal.ts";

type Measure = MeasureIn<"terminal">;

const NO_NUMBER = "-";

const INTERIOR: Measure = {
  ...QUALITY_MEASURES.interiorPsnr,
  name: "interiorPsnr",
  terminal: {
    heading: "interior",
    legend: "PSNR 4σ or more from every edge, since these filters' borders differ.",
  },
};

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
  const measures = measuresFor([...groups.values()]);
  const figureHeadings = [
    "ms",
    "95% interval",
    ...measures.map(({ terminal }) => terminal.heading),
    "between passes",
    "passes",
    "reads/px",
  ];
  const header = ["", "filter", ...figureHeadings, ""];
  const alignment = `ll${"r".repeat(figureHeadings.length)}l`;
  const tables = [...groups].map(([title, rivals]) => {
    const lines = rivals.sort(fastestFirst).map((row) => lineOf(row, front.has(row), measures));
    return `${styled("bold", title)}\n${table(header, alignment, lines)}`;
  });
  const notes = [...parameterNotes(results), ...legendLines(results, measures)];
  if (rows.some(({ timeMs }) => isOneFrame(timeMs))) notes.push(ONE_FRAME_NOTE);
  return [...tables, ...scenesTables(results), notes.join("\n")].join("\n\n");
}

/** The rows on the tables' Pareto fronts that float32 between passes favours over their rivals. */
export function favouredOnFront(results: Results): SummaryRow[] {
  const rows = summarise(results);
  const groups = Map.groupBy(rows, rivalsKey);
  return paretoFront(rows).filter((row) => hasFloat32Advantage(row, groups.get(rivalsKey(row))!));
}

/** The measures that some row has. The interior PSNR joins them where rivals' borders differ. */
function measuresFor(groups: SummaryRow[][]): Measure[] {
  const [main, ...others] = measuresIn("terminal");
  const measures = [main!, ...groups.some(bordersDiffer) ? [INTERIOR] : [], ...others];
  return measures.filter(({ name, optional }) =>
    !optional || groups.flat().some((row) => row[name] !== undefined)
  );
}

/** Orders rows by their median time. Those with none come last. */
function fastestFirst(a: SummaryRow, b: SummaryRow): number {
  return (a.timeMs?.median ?? Number.MAX_VALUE) - (b.timeMs?.median ?? Number.MAX_VALUE);
}

function legendLines(results: Results, measures: Measure[]): string[] {
  const images = counted(imageNames(results).length, "image");
  const means = measures.filter(({ optional, pooling }) => !optional && pooling === "mean")
    .map(titleWithUnit).join(" and ");
  const lines = [`* nothing is both faster and better. ${means} are means over ${images}.`];
  for (const { terminal: { heading, legend } } of measures) {
    if (legend) lines.push(`${heading}: ${legend}`);
  }
  return lines;
}

function scenesTables(results: Results): string[] {
  return sceneTables(results).map(({ title, header, rows, notApplicable }) => {
    const alignment = `l${"r".repeat(header.length - 1)}`;
    const lines = [
      styled("bold", title),
      table(header, alignment, rows.map((cells) => ({ cells }))),
    ];
    if (notApplicable.length > 0) {
      lines.push(`Not applicable: ${oneLine(notApplicable.join(", "))}`);
    }
    return lines.join("\n");
  });
}

function lineOf(row: SummaryRow, onFront: boolean, measures: Measure[]): Row {
  return {
    style: styleOf(row, onFront),
    cells: [
      onFront ? "*" : "",
      row.ownBorder ? `${row.filter} (${row.border})` : row.filter,
      cell(row.timeMs, formatTime),
      cell(row.timeMs, formatInterval),
      ...measures.map((measure) => scoreCell(row, measure)),
      row.timeMs || formatPsnrOf(row) ? formatIntermediates(row) : NO_NUMBER,
      cell(row.work?.passes, String),
      cell(row.work?.samplesPerPixel, (samples) => samples.toFixed(1)),
      noteOf(row),
    ],
  };
}

function styleOf({ status }: SummaryRow, onFront: boolean): Row["style"] {
  if (status === "failed") return "red";
  return onFront ? "green" : undefined;
}

function scoreCell(row: SummaryRow, { name, format }: Measure): string {
  if (name === MAIN_MEASURE) return formatPsnrOf(row) ?? NO_NUMBER;
  return cell(row[name], format);
}

function cell<T>(value: T | undefined, format: (value: T) => string): string {
  return value === undefined ? NO_NUMBER : format(value);
}

function noteOf({ status, reason, tooSlow, onlyOn, timeMs, unranked }: SummaryRow): string {
  if (reason === undefined || (onlyOn && timeMs)) {
    return unranked ? `not ranked: ${UNRANKED[unranked].label}` : "";
  }
  if (status !== "skipped" || !tooSlow) return `${status}: ${reason}`;
  return reason.includes(LEFT_OUT.reason)
    ? "left out of the default suite"
    : "skipped: over --budget";
}

/** What each filter's own parameter came to, or only those of some filters. */
export function parameterNotes({ quality, timing }: Results, only?: readonly string[]): string[] {
  return [...parameterLines([...quality, ...timing])]
    .filter(([id]) => !only || only.includes(id))
    .map(([id, line]) => oneLine(`${id}: ${line}.`));
}
